from django.contrib import admin
from django.urls import include, path

from bcs.accounts.views import SignInView
from bcs.api.v1 import api
from bcs.site import health, metrics

admin.site.login = SignInView.as_view()  # type: ignore[method-assign,assignment]

urlpatterns = [
    path("api/v1/", api.urls),  # first, as patterns are tried in order and a send is urgent
    path("", include("bcs.desk.urls")),
    path("", include("bcs.fallback.urls")),
    path("", include("bcs.register.urls")),
    path("", include("bcs.orders.urls")),
    path("", include("bcs.records.urls")),
    path("", include("bcs.demo.urls")),
    path("", include("bcs.accounts.urls")),
    path("admin/timetables/", include("bcs.timetable._admin.urls")),
    path("admin/", admin.site.urls),
    path("healthz", health.healthz, name="healthz"),
    path("metrics", metrics.metrics, name="metrics"),
]

handler400 = "bcs.site.errors.bad_request"
handler403 = "bcs.site.errors.forbidden"
handler404 = "bcs.site.errors.not_found"
handler500 = "bcs.site.errors.server_error"
