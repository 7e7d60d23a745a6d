from django.urls import include, path, re_path

from bcs.register import views

app_name = "register"
_of_a_link = [
    path("graph", views.graph, name="graph"),
    path("closures", views.restrictions, {"table": "closures"}, name="closures"),
    path("slow-orders", views.restrictions, {"table": "slow-orders"}, name="slow-orders"),
    path("punctuality", views.punctuality, name="punctuality"),
    re_path(
        r"^punctuality\.(?P<extension>csv|xlsx)$", views.punctuality, name="punctuality-download"
    ),
    path("faults", views.faults, name="faults"),
    path("sheets", views.sheets, name="sheets"),
    path("sheets/<int:seq>.pdf", views.sheet, name="sheet"),
    path("check-ins", views.check_ins, name="check-ins"),
    path("search", views.find, name="search"),
    path("export", views.export, name="export"),
    re_path(r"^export\.(?P<extension>csv|xlsx|pdf)$", views.export, name="download"),
    path("<int:seq>", views.entry, name="entry"),
]
urlpatterns = [
    path("register", views.home, name="home"),
    path("register/<slug:link>", views.day, name="day"),
    path("register/<slug:link>/", include(_of_a_link)),
]
