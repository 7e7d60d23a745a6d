"""SŽ's administrator at the admin's pages. tests/site/test_roles.py tries each page's address."""

import re

import pytest
from django.contrib.admin.models import CHANGE, LogEntry
from django.contrib.auth.models import Group, Permission

from bcs.network.models import Operator, Railway, Station, Token
from bcs.network.tokens import issue_token, owner_of
from tests.catalogue.editors import Editor

NETWORK = "/admin/network/"
USERS = f"{NETWORK}operator/"
NEW = {"username": "new", "first_name": "Demo", "last_name": "New", "language": "sl"}
NEW |= dict.fromkeys(("password1", "password2"), "only for this test")
WHAT_TO_SWITCH_ON = "tick “Approves catalogue changes” on every other railway"
FOREIGN = re.compile("oriszentpeter|Őriszentpéter|Forgalmista|sopron|MÁV|GYSEV|hidden-", re.I)


@pytest.fixture
def keeper(desks):
    return Editor("keeper", role="administrator", railway_id="sz")


@pytest.fixture
def beyond_reach(desks):
    """Accounts of another railway, and of SŽ with rights that its administrator lacks."""

    def add(name, **account):
        return Operator.objects.create(username=f"hidden-{name}", **account)

    granted, grouped = add("granted", station_id="hodos"), add("grouped", station_id="hodos")
    granted.user_permissions.add(Permission.objects.get(codename="change_link"))
    grouped.groups.add(Group.objects.create(name="any"))
    accounts = [
        *(granted, grouped, desks.user("oriszentpeter")),
        add("root", station_id="hodos", is_superuser=True),
        add("supervisor", role="supervisor", station_id="hodos", railway_id="mav"),
        add("operator", station_id="sopron", railway_id="sz"),
        add("editor", role="editor"),
    ]
    for account in accounts:
        issue_token(account)
    return accounts


def stored():
    return [list(model.objects.order_by("pk").values()) for model in (Operator, Station, Token)]


def test_no_page_names_anything_of_another_railway(keeper, beyond_reach, desks):
    own = desks.user("hodos")
    issue_token(own)
    LogEntry.objects.log_actions(keeper.account.pk, beyond_reach, CHANGE)
    LogEntry.objects.log_actions(desks.user("oriszentpeter").pk, [own], CHANGE)
    pages = [
        *("/admin/", f"{USERS}?_facets=1", f"{USERS}?q=e", f"{USERS}add/"),
        *(f"{USERS}{own.pk}/change/", f"{USERS}{own.pk}/history/"),
        *(f"{NETWORK}{page}/" for page in ("station", "station/add", "station/hodos/delete")),
        *(f"{NETWORK}{page}/" for page in ("token", "token/add", "railway")),
        "/admin/autocomplete/?app_label=network&model_name=token&field_name=operator",
    ]
    for path in pages:
        answer = keeper.client.get(path, follow=True)
        assert (answer.status_code, FOREIGN.findall(answer.text)) == (200, []), path
    for query in ("station__slug__exact=sopron", "is_superuser__exact=1"):
        assert "hidden-" not in keeper.open(f"{USERS}?{query}").text


def test_an_account_beyond_reach_cannot_be_changed_reset_or_given_a_token(keeper, beyond_reach):
    before, post = stored(), keeper.client.post
    for account in beyond_reach:
        post(f"{USERS}{account.pk}/change/", NEW | {"role": "operator", "station": "hodos"})
        post(f"{USERS}{account.pk}/password/", NEW)
        post(f"{USERS}{account.pk}/delete/", {"post": "yes"})
    for account in beyond_reach[2:4]:
        post(f"{NETWORK}token/add/", {"operator": account.pk})
    chosen = {
        "operator": [each.pk for each in beyond_reach],
        "token": list(Token.objects.values_list("pk", flat=True)),
    }
    for model, keys in chosen.items():
        for action in ("delete_selected", "disable"):
            post(f"{NETWORK}{model}/", {"action": action, "_selected_action": keys, "post": "yes"})
    assert stored() == before


def test_the_railways_editor_can_be_disabled_but_not_taken_over(keeper):
    editor = Operator.objects.create(username="ed", role="editor", railway_id="sz")
    before, post = stored(), keeper.client.post
    for page in ("change", "password", "delete"):
        assert post(f"{USERS}{editor.pk}/{page}/", NEW | {"post": "yes"}).status_code == 403
    chosen = {"_selected_action": [editor.pk], "post": "yes"}
    assert post(USERS, chosen | {"action": "delete_selected"}).status_code == 403
    post(f"{NETWORK}token/add/", {"operator": editor.pk})
    [shown, *_rest] = keeper.open(f"{USERS}{editor.pk}/change/").texts("//fieldset")
    assert "password" not in shown
    assert WHAT_TO_SWITCH_ON in shown
    assert stored() == before

    post(USERS, {"action": "disable", "_selected_action": 0, "select_across": 1, "index": 0})
    # Not the administrator, nor the operator on duty.
    assert list(Operator.objects.filter(is_active=False)) == [editor]


def test_editors_are_kept_only_while_every_other_linked_railway_approves(keeper):
    editor, post = NEW | {"role": "editor", "railway": "sz"}, keeper.client.post
    Railway.objects.filter(pk="mav").update(must_approve=True)
    Station.objects.create(slug="far", railway_id="oebb")  # which has no link
    refused = post(f"{USERS}add/", editor).text
    assert "errorlist" in refused
    assert WHAT_TO_SWITCH_ON in refused

    Railway.objects.filter(pk="gysev").update(must_approve=True)
    refused = post(f"{USERS}add/", editor | {"railway": ""}).text
    assert "An editor needs a railway." in refused
    assert WHAT_TO_SWITCH_ON not in refused
    assert "errorlist" in post(f"{USERS}add/", editor | {"railway": "mav"}).text
    post(f"{USERS}add/", editor)
    own = Operator.objects.get(username="new", role="editor")
    foreign = Operator.objects.create(username="foreign", role="editor", railway_id="mav")

    def taken_over(password):
        for account in (own, foreign):
            post(f"{USERS}{account.pk}/password/", {"password1": password, "password2": password})
        editors = Operator.objects.filter(role="editor")
        return [each for each in editors if each.check_password(password)]

    assert taken_over("told by telephone") == [own]
    Railway.objects.filter(pk="mav").update(must_approve=False)
    assert taken_over("told once again") == []


def test_a_user_name_that_is_taken_is_an_error_on_the_page(keeper):
    taken = NEW | {"username": "oriszentpeter", "role": "operator", "station": "hodos"}
    assert "already exists" in keeper.client.post(f"{USERS}add/", taken).text


def test_a_station_cannot_be_given_its_neighbours_name(keeper):
    page = keeper.open(f"{NETWORK}station/hodos/change/")
    errors = page.submit(name="SOPRON", name_hu="Őriszentpéter", name_de="Hodosch").errors
    assert errors == ["The station at the other end of a link has this name."] * 2


@pytest.mark.parametrize(
    "forged",
    [
        {"role": "operator", "station": "oriszentpeter"},
        {"role": "supervisor", "railway": "mav"},
        {"role": "administrator", "railway": "mav"},
        {"role": "editor", "railway": "mav"},
        {"role": "editor", "railway": "sz"},
        {"role": "operator", "is_superuser": "on"},
    ],
)
def test_no_one_is_promoted_across_the_border(keeper, forged):
    before = stored()
    for path in (f"{USERS}add/", f"{USERS}{keeper.account.pk}/change/"):
        assert "errorlist" in keeper.client.post(path, NEW | forged).text
    assert stored() == before


def test_the_railways_own_station_user_token_and_contact_are_kept(keeper):
    station = keeper.open(f"{NETWORK}station/add/")
    assert station.submit(name="Far", slug="far", railway="mav").errors
    assert station.submit(name="Taken", slug="sopron").errors
    station.submit(name="Dankovci", slug="dankovci")

    rights = {
        "is_superuser": "on",
        "is_staff": "on",
        "user_permissions": Permission.objects.last().pk,
    }
    keeper.open(f"{USERS}add/").submit(**NEW, **rights, station="dankovci")
    new = Operator.objects.get(username="new", station__railway="sz")
    assert (new.is_superuser, new.is_staff, new.get_all_permissions()) == (False, False, set())

    [token] = keeper.open(f"{NETWORK}token/add/").submit(operator=new.pk).texts("//code")
    assert owner_of(token) == new
    keeper.open(f"{NETWORK}token/{Token.objects.get().pk}/delete/").submit()
    assert owner_of(token) is None

    page = keeper.open(f"{NETWORK}railway/sz/change/")
    page.submit(help_contact="Hotline", name="Other", must_approve="on")
    assert Railway.objects.get(name="SŽ", must_approve=False).help_contact == "Hotline"


def test_staff_with_permissions_of_their_own_keep_them(desks):
    staff = Editor("staff", role="operator", station_id="hodos", is_staff=True)
    staff.account.user_permissions.set(
        Permission.objects.filter(codename__in=["change_operator", "add_token"])
    )
    staff.open(f"{USERS}{staff.account.pk}/change/").submit(last_name="Renamed")
    assert "oriszentpeter" in staff.open(USERS).text
    assert staff.client.get(f"{NETWORK}token/add/").status_code == 403
