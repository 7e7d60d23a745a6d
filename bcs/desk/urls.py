from django.urls import path

from bcs.desk import handover, views

app_name = "desk"
urlpatterns = [
    path("", views.home, name="home"),
    path("desk", views.first_console, name="first"),
    path("desk/<slug:link>", views.console, name="console"),
    path("duty", handover.duty, name="duty"),
    path("keep-alive", views.keep_alive, name="keep-alive"),
    path("help", views.help_page, name="help"),
]
