from django.urls import path

from bcs.desk import views

app_name = "desk"
urlpatterns = [
    path("", views.home, name="home"),
]
