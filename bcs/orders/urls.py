from django.urls import path

from bcs.orders.views import drafts, home, issued, phrasebooks, traction

app_name = "orders"
urlpatterns = [
    path("orders", home.home, name="home"),
    path("orders/<slug:slug>", home.link_home, name="link"),
    path("orders/<slug:slug>/new", drafts.new, name="new"),
    path("orders/<slug:slug>/<uuid:order_id>", issued.order, name="order"),
    path("orders/<slug:slug>/<uuid:order_id>.pdf", issued.pdf, name="pdf"),
    path("orders/<slug:slug>/<uuid:order_id>/draft", drafts.change, name="draft"),
    path("orders/<slug:slug>/<uuid:order_id>/handover", issued.hand_over, name="handover"),
    path("orders/<slug:slug>/<uuid:order_id>/confirm", issued.confirm, name="confirm"),
    path("orders/<slug:slug>/<uuid:order_id>/cancel", issued.cancel, name="cancel"),
    path("orders/<slug:slug>/forms", traction.forms, name="forms"),
    path("orders/<slug:slug>/forms/<int:seq>.pdf", traction.form_pdf, name="form-pdf"),
    path("orders/<slug:slug>/voltage/<int:seq>.pdf", traction.voltage_pdf, name="voltage-pdf"),
    path("phrasebook", phrasebooks.first, name="phrasebook"),
    path("phrasebook/<slug:slug>/<slug:book>", phrasebooks.phrasebook, name="book"),
    path("phrasebook/<slug:slug>/<slug:book>.pdf", phrasebooks.card, name="card"),
]
