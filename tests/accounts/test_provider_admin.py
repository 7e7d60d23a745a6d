import pytest

from bcs.accounts.models import AuditEntry
from bcs.network.models import Operator, Provider, ProviderAccount, SecondFactor

PROVIDERS, ACCOUNTS = "/admin/network/provider/", "/admin/network/provideraccount/"
ENTERED = {
    "is_enabled": True,
    "issuer": "https://id.example.org",
    "client_id": "bcs",
    "name_claim": "preferred_username",
}
SECRET = "the client's secret"


@pytest.fixture
def providers(db):
    return {
        railway: Provider.objects.create(railway_id=railway, client_secret=SECRET, **ENTERED)
        for railway in ("mav", "sz")
    }


@pytest.fixture
def administrator(desks):
    Operator.objects.create(username="it", role="administrator", railway_id="mav")
    return desks.browser("it")


def test_the_secret_is_kept_but_never_shown_or_sent_elsewhere(desks, providers):
    browser, address = desks.browser("admin"), f"{PROVIDERS}{providers['mav'].pk}/change/"
    page = browser.get(address).text
    assert "http://testserver/sign-on/mav/return" in page
    assert browser.post(address, ENTERED | {"name_claim": "upn"}).status_code == 302
    moved = browser.post(address, ENTERED | {"issuer": "https://other.example.org"}).text
    assert "Enter the secret again" in moved
    assert Provider.objects.get(railway="mav").client_secret == SECRET

    renewed = ENTERED | {"client_secret": "the next secret"}
    faulty = browser.post(address, renewed | {"authorities": "no PEM", "issuer": "http://id"}).text
    assert "Enter only certificates" in faulty
    assert "Enter an https:// address" in faulty
    assert browser.post(address, renewed).status_code == 302
    assert {"field": "client_secret"} in AuditEntry.objects.concerning("mav").latest("pk").changes
    everything = page + moved + faulty + repr(list(AuditEntry.objects.values()))
    assert "s secret" not in everything
    assert "next secret" not in everything


def test_an_administrator_only_switches_their_own_provider_and_renews_its_secret(
    administrator, providers
):
    wanted = {"railway": "gysev", "issuer": "https://mine.example.org", "client_secret": "new"}
    wanted |= {"client_id": "mine", "name_claim": "nickname"}
    for provider in providers.values():
        administrator.post(f"{PROVIDERS}{provider.pk}/change/", wanted)
        administrator.post(f"{PROVIDERS}{provider.pk}/delete/", {"post": "yes"})
    administrator.post(f"{PROVIDERS}add/", wanted)
    assert list(Provider.objects.values("railway", "client_secret", *ENTERED)) == [
        ENTERED | {"railway": "mav", "client_secret": "new", "is_enabled": False},
        ENTERED | {"railway": "sz", "client_secret": SECRET},
    ]


def test_an_administrator_ties_only_users_whose_password_they_could_set(
    desks, administrator, providers
):
    Operator.objects.create(username="writer", role="editor", railway_id="mav")
    Operator.objects.filter(username="admin").update(railway="mav")

    def tie(browser, user, railway):
        row = {"operator": desks.user(user).pk, "provider": providers[railway].pk, "name": user}
        return browser.post(f"{ACCOUNTS}add/", row).status_code == 302

    tries = [(user, "mav") for user in ("writer", "admin", "hodos")]
    tries += [("hodos", "sz"), ("oriszentpeter", "sz"), ("oriszentpeter", "mav")]
    assert [each for each in tries if tie(administrator, *each)] == [("oriszentpeter", "mav")]
    superuser = desks.browser("admin")
    assert [each for each in tries[:4] if tie(superuser, *each)] == [tries[0], tries[3]]

    again = {"operator": desks.user("it").pk, "provider": providers["mav"].pk, "name": "writer"}
    assert administrator.post(f"{ACCOUNTS}add/", again).context["errors"]
    for row in ProviderAccount.objects.all():
        administrator.post(f"{ACCOUNTS}{row.pk}/delete/", {"post": "yes"})
    assert [row.name for row in ProviderAccount.objects.all()] == ["hodos", "writer"]


def test_an_administrator_removes_only_a_fellow_administrators_second_factor(administrator):
    accounts = {
        "colleague": {"role": "administrator", "railway_id": "mav"},
        "neighbour": {"role": "administrator", "railway_id": "sz"},
        "root": {"is_superuser": True, "railway_id": "mav"},
        "writer": {"role": "editor", "railway_id": "mav"},
    }
    for name, standing in accounts.items():
        user = Operator.objects.create(username=name, **standing)
        factor = SecondFactor.objects.create(operator=user, secret="TOPSECRET", last_step=0)
        address = f"/admin/network/secondfactor/{factor.pk}"
        assert "TOPSECRET" not in administrator.get(f"{address}/change/").text
        administrator.post(f"{address}/delete/", {"post": "yes"})
    assert list(map(str, SecondFactor.objects.all())) == ["neighbour", "root", "writer"]
    removal = AuditEntry.objects.concerning("mav").get(event="deleted")
    assert (removal.actor, removal.subject) == ("it", "colleague")
    assert "TOPSECRET" not in repr(list(AuditEntry.objects.values()))
