from django.urls import path

from bcs.demo import views

app_name = "demo"
urlpatterns = [path("demo/simulator/<slug:slug>", views.simulator, name="simulator")]
