from django.urls import path

from bcs.fallback import _party_mail_page, views

app_name = "fallback"
urlpatterns = [
    path("fallback", views.home, name="home"),
    path("fallback/<slug:link>", views.composed, name="link"),
    path("fallback/<slug:link>/messages/<int:seq>", views.stored, name="message"),
    path("fallback/<slug:link>/messages/<int:seq>/mail", _party_mail_page.page, name="party-mail"),
    path("fallback/<slug:link>/record", views.record, name="record"),
    path("fallback/<slug:link>/booklet.pdf", views.booklet, name="booklet"),
    path("offline", views.offline, name="offline"),
    path("offline/kit.html", views.offline, {"as_file": True}, name="kit"),
    path("service-worker.js", views.service_worker, name="service-worker"),
]
