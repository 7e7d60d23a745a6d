from django.contrib import admin
from django.urls import path

from bcs.timetable._admin import editing, importing, listing

app_name = "timetable"
urlpatterns = [
    path("", admin.site.admin_view(listing.links), name="links"),
    path("<slug:link>/", listing.trains, name="link"),
    path("<slug:link>/import/", importing.upload, name="import"),
    path("<slug:link>/import/confirm/", importing.confirm, name="confirm"),
    path("<slug:link>/remove/", importing.remove_source, name="remove"),
    path("<slug:link>/trains/add/", editing.train, name="add"),
    path("<slug:link>/trains/<slug:key>/", editing.train, name="train"),
]
