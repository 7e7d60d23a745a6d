"""Who may use each route. A new route fails test_roles.py until it has a line here.

The requests are about the link Hodoš–Őriszentpéter and things that Hodoš has made on it.
"""

from dataclasses import dataclass, field

ID = "00000000-0000-4000-8000-000000000001"
RECEIVED, VOLTAGE, FILLED_FORM = 1, 2, 3  # entries
FORM = "hodos"

HOLDER = {"holder"}  # of the desk at Hodoš
STATION = HOLDER | {"colleague"}  # off duty
DESKS = STATION | {"neighbour"}
HOLDERS = HOLDER | {"neighbour"}
READERS = DESKS | {"supervisor"}
ANY_DESK = DESKS | {"other station"}
ANY_READER = READERS | {"other station", "other supervisor"}
EDITORS = {"editor", "admin"}
ADMINISTRATORS = {"administrator", "other administrator", "admin"}  # of SŽ, MÁV and everything
STAFF = EDITORS | ADMINISTRATORS
SIGNED_IN = ANY_READER | STAFF
EVERYONE = SIGNED_IN | {"anonymous", "disabled"}
NOBODY = set()


@dataclass
class Route:
    may: set
    method: str = "GET"
    body: dict = field(default_factory=dict)
    values: dict = field(default_factory=dict)  # parameters, where the usual ones do not fit


MESSAGE = {"id": ID, "type": "1201", "fields": {"train": "246", "minutes": "7"}}
RECORDING = {"from": "hodos", "channel": "fax", "happened_at": "2026-01-05T10:00:00+01:00"}

ROUTES = {
    "sign-in": Route(EVERYONE),
    "sign-on": Route(NOBODY),  # without a provider; see tests/accounts/test_sign_on.py
    "sign-on-return": Route(NOBODY),
    "second-factor": Route(STAFF),
    "second-factor-set-up": Route(STAFF),
    "sign-out": Route(EVERYONE, "POST"),
    "profile": Route(SIGNED_IN),
    "new-password": Route(SIGNED_IN),
    "audit": Route({"supervisor", "other supervisor"} | ADMINISTRATORS),
    "healthz": Route(EVERYONE),
    "metrics": Route(NOBODY),
    "demo-sign-in": Route(NOBODY),
    "demo:simulator": Route(NOBODY, "POST"),
    "desk:home": Route(SIGNED_IN),
    "desk:first": Route(ANY_READER),
    "desk:console": Route(READERS),
    "desk:duty": Route(ANY_DESK),
    "desk:keep-alive": Route(SIGNED_IN, "POST"),
    "desk:help": Route(SIGNED_IN),
    "records:home": Route(ANY_READER),
    "records:download": Route(ANY_READER),
    "records:checker": Route(SIGNED_IN),
    "register:home": Route(ANY_READER),
    "register:day": Route(READERS),
    "register:graph": Route(READERS),
    "register:closures": Route(READERS),
    "register:slow-orders": Route(READERS),
    "register:punctuality": Route(READERS),
    "register:punctuality-download": Route(READERS),
    "register:faults": Route(READERS),
    "register:sheets": Route(READERS),
    "register:sheet": Route(NOBODY),  # this link has no passing place; see tests/mefi
    "register:check-ins": Route(READERS),
    "register:search": Route(READERS),
    "register:export": Route(READERS),
    "register:download": Route(READERS),
    "register:entry": Route(READERS),
    "fallback:home": Route(ANY_READER),
    "fallback:link": Route(DESKS),
    "fallback:message": Route(READERS),
    "fallback:party-mail": Route(NOBODY),  # Hodoš has no such message; see test_party_mail.py
    "fallback:record": Route(DESKS),
    "fallback:booklet": Route(READERS),
    "fallback:offline": Route(ANY_DESK),
    "fallback:kit": Route(ANY_DESK),
    "fallback:service-worker": Route(EVERYONE),
    "orders:home": Route(SIGNED_IN),
    "orders:link": Route(DESKS),
    "orders:new": Route(DESKS),
    "orders:order": Route(STATION),
    "orders:pdf": Route(READERS),
    "orders:draft": Route(STATION, "POST", {"form": FORM}),
    "orders:handover": Route(HOLDER, "POST", {"driver": "Kovács Éva"}),
    "orders:confirm": Route(STATION, "POST", {"request": "1"}),  # sending then needs the duty
    "orders:cancel": Route(HOLDER, "POST", {"reason": "Wrong train"}),
    "orders:forms": Route(DESKS),
    "orders:form-pdf": Route(READERS, values={"seq": FILLED_FORM}),
    "orders:voltage-pdf": Route(READERS, values={"seq": VOLTAGE}),
    "orders:phrasebook": Route(SIGNED_IN),
    "orders:book": Route(DESKS),
    "orders:card": Route(DESKS),
    "timetable:links": Route(ADMINISTRATORS),
    "timetable:link": Route(ADMINISTRATORS),
    "timetable:import": Route(ADMINISTRATORS),
    "timetable:confirm": Route(ADMINISTRATORS, "POST"),
    "timetable:remove": Route(ADMINISTRATORS),
    "timetable:add": Route(ADMINISTRATORS),
    "timetable:train": Route(ADMINISTRATORS),
    "api:api-root": Route(NOBODY),
    "api:openapi-json": Route(EVERYONE),
    "api:catalogue": Route(SIGNED_IN),
    "api:links": Route(SIGNED_IN),
    "api:link_state": Route(READERS),
    "api:entries": Route(READERS),
    "api:journal_file": Route(READERS),
    "api:timetable": Route(READERS),
    "api:taf_xml": Route(READERS),
    "api:checkpoint": Route(ANY_READER),
    "api:send_message": Route(HOLDERS, "POST", MESSAGE),
    "api:try_message": Route(DESKS, "POST", MESSAGE),
    "api:find_outcome": Route(DESKS),
    "api:acknowledge": Route(HOLDER, "POST"),
    "api:propose_correction": Route(HOLDERS, "POST", {"reason": "Missed report"}),
    "api:answer_correction": Route(HOLDERS, "POST", {"confirmed": True}),
    "api:declare_outage": Route(HOLDERS, "POST"),
    "api:confirm_state": Route(HOLDERS, "POST", {"seen": 9}),
    "api:take_duty": Route(ANY_DESK, "POST", {"seen": {}}),
    "api:leave_duty": Route(HOLDERS | {"other station"}, "DELETE"),
    "api:stored_form": Route(READERS),
    "api:composed_form": Route(HOLDERS, "POST", MESSAGE),
    "api:list_forms": Route(DESKS),
    "api:discard_form": Route(DESKS, "DELETE"),
    "api:record_message": Route(HOLDERS, "POST", MESSAGE | RECORDING),
    "api:scan_forms": Route(DESKS, "UPLOAD"),
    "api:log_phrase": Route(HOLDERS, "POST", {"id": ID, "book": "driver", "type": "1"}),
}
SOCKET = READERS

# The admin's routes are generated, so they are known by the model that they show, or its app.
ADMIN_MODELS = dict.fromkeys(
    ("network_operator", "network_station", "network_token", "network_railway", "auth_user"),
    ADMINISTRATORS,
) | dict.fromkeys(
    ("network_provider", "network_provideraccount", "network_secondfactor"), ADMINISTRATORS
)
ADMIN_APPS = {
    "catalogue": EDITORS,
    "network": {"admin"},
    "orders": {"admin"},
}
ADMIN_FRAME = {"index", "logout", "password_change", "password_change_done", "jsi18n"}
ADMIN_LOOKUPS = {"autocomplete", "view_on_site", "app_list"}
