import pytest
from django.contrib import admin

from bcs.catalogue.additions import add_shipped
from bcs.catalogue.drafting import draft_document
from bcs.network.admin_settings import LABELS
from bcs.network.models import Link, Operator, Railway, Rulebook, Station, Token
from bcs.rules.line import SETTINGS
from tests.catalogue.editors import Editor

NETWORK = "/admin/network/"


@pytest.fixture
def root(desks):
    return Editor("admin")


@pytest.fixture
def link_page(root, desks):
    return lambda: root.open(f"{NETWORK}link/{desks.link().pk}/change/")


def test_every_setting_has_a_label():
    assert set(LABELS) == set(SETTINGS)


@pytest.mark.any_database
def test_every_page_opens_without_json_or_inline_style(root):
    ours = [
        each for each in admin.site._registry if each._meta.app_label in ("network", "catalogue")
    ]
    for model in ours:
        base = f"/admin/{model._meta.app_label}/{model._meta.model_name}/"
        listing = root.open(base)
        for page in [listing, *map(root.open, listing.tree.xpath("//tbody//th/a/@href")[:1])]:
            assert page.response.status_code == 200, page.path
            assert not page.tree.xpath("//style | //*[@style] | //script[not(@src)]"), page.path
            assert not page.tree.xpath("//textarea[not(@lang)]"), page.path


def test_saving_without_an_edit_changes_nothing(root):
    for model in (Link, Rulebook, Station):
        before = list(model.objects.values())
        for each in model.objects.all():
            page = root.open(f"{NETWORK}{model._meta.model_name}/{each.pk}/change/")
            assert page.submit().errors == []
        assert list(model.objects.values()) == before


@pytest.mark.any_database
def test_saving_a_link_keeps_the_settings_that_have_no_field(link_page, desks):
    link = desks.link()
    link.settings |= {
        "controller": link.station_a_id,
        "end_names": {link.station_b_id: "Nagyrákos"},
    }
    link.save()
    assert link_page().submit(setting_running_minutes="9").errors == []
    assert Link.objects.get(pk=link.pk).settings == {**link.settings, "running_minutes": 9}


def test_a_station_a_link_and_an_operator_are_added_without_code(root, desks):
    root.open(f"{NETWORK}station/add/").submit(
        name="Harka", slug="harka", railway="gysev", name_de="Harkau"
    )
    root.open(f"{NETWORK}link/add/").submit(
        slug="harka-baumgarten",
        station_a="harka",
        station_b="baumgarten",
        rulebook="obb-v3",
        language_1="de",
        language_2="hu",
        setting_running_minutes="4",
    )
    account = {"username": "harka", "station": "harka"}
    account |= dict.fromkeys(("password1", "password2"), "only for this test")
    page = root.open(f"{NETWORK}operator/add/")
    assert page.submit(**account).errors == ["This field is required."] * 2
    page.submit(**account, first_name="Demo", last_name="Harka")

    link = desks.link("harka-baumgarten")
    assert (link.languages, link.line.running_minutes) == (["de", "hu"], 4)
    assert link.station_a.names == {"de": "Harkau"}
    assert desks.api("harka").get("/links/harka-baumgarten").json()["section"] == "free"


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"station_b": "hodos"}, "two different stations"),
        ({"reach_a_border": "far"}, "two different positions"),
        ({"setting_open_requests": "0"}, "“Most requests open at once” does not fit"),
        ({"setting_bulletin_hours": "6, 25"}, "Write hours such as"),
        ({"setting_read_back": "True"}, "no message that means “Read-back”"),
    ],
)
def test_a_link_that_could_not_work_is_refused(link_page, changes, cause):
    assert cause in link_page().submit(**changes).errors[0]


def test_a_rulebook_is_checked_against_its_links(root):
    page = root.open(f"{NETWORK}rulebook/hodos/change/").submit(setting_read_back="True")
    assert "Hodoš – Őriszentpéter would have no message" in page.errors[0]


def test_a_link_with_entries_keeps_its_name_and_stations(link_page, desks):
    desks.send("hodos", "2101", train="246")
    link_page().submit(slug="other", station_b="sopron", setting_running_minutes="9")
    assert (desks.link().ends, desks.link().line.running_minutes) == (("hodos", "oriszentpeter"), 9)


def test_a_language_needs_its_texts_before_a_link_can_use_it(root, link_page, desks):
    page = root.open(f"{NETWORK}language/add/")
    assert "ISO code" in page.submit(code="zz", name="None").errors[0]
    page.submit(code="sk", name="Slovenčina")
    assert "no text in “sk” for" in link_page().submit(language_3="sk").errors[0]

    draft = draft_document()
    types = [{"key": row["key"], "text": {"sk": row["text"]["en"]}} for row in draft["types"]]
    fields = [
        {"name": row["name"], "options": {key: {"sk": key} for key in row.get("options", ())}}
        for row in draft["fields"]
    ]
    add_shipped({"types": types, "fields": fields}, publish=True)
    assert link_page().submit(language_3="sk").errors == []
    assert desks.link().languages == ["sl", "hu", "sk"]
    assert root.client.get(f"{NETWORK}language/sk/delete/").status_code == 403


def test_the_role_alone_opens_and_closes_the_editor(root, desks):
    path = f"{NETWORK}operator/{desks.user('sopron').pk}/change/"
    root.open(path).submit(role="editor")
    assert desks.browser("sopron").get("/admin/catalogue/draft/").status_code == 200
    assert root.open(path).submit(role="operator", station="").errors == [
        "An operator needs a station."
    ]
    root.open(path).submit(role="operator")
    assert not Operator.objects.get(username="sopron").is_staff


def test_deleting_a_token_revokes_it(root, desks):
    api = desks.api("hodos")
    assert api.get("/links").status_code == 200
    root.open(f"{NETWORK}token/{Token.objects.get().pk}/delete/").submit()
    assert api.get("/links").status_code == 401


def test_a_page_opened_earlier_does_not_revive_an_account_or_show_its_hash(root, desks):
    user = desks.user("supervisor")
    user.set_password("four unrelated plain words")
    user.save()
    page = root.open(f"{NETWORK}operator/{user.pk}/change/")
    assert user.password.rpartition("$")[2] not in page.response.content.decode()
    Operator.objects.filter(pk=user.pk).update(is_active=False)
    returned = page.submit(first_name="Renamed")
    assert "yours is not saved" in returned.errors[0]
    assert returned.submit().errors == []
    user.refresh_from_db()
    assert (user.first_name, user.is_active) == ("Renamed", False)


@pytest.mark.parametrize(
    ("model", "key", "theirs"),
    [(Railway, "sz", {"must_approve": True}), (Station, "hodos", {"email": "desk@example.org"})],
)
def test_a_page_opened_earlier_keeps_what_another_has_saved(root, model, key, theirs):
    page = root.open(f"{NETWORK}{model._meta.model_name}/{key}/change/")
    model.objects.filter(pk=key).update(**theirs)
    assert page.submit(name="Renamed").submit().errors == []
    assert model.objects.filter(pk=key, name="Renamed", **theirs).exists()
