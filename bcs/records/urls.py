from django.urls import path

from bcs.records import views

app_name = "records"
urlpatterns = [
    path("checkpoint", views.home, name="home"),
    path("checkpoint.json", views.download, name="download"),
    path("bcs-verify.py", views.checker, name="checker"),
]
