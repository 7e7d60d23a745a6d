"""Make this release's kept data set: `python -m tests.records.keep_release`.

Run it once, last thing before a release. A released version's files are never made again.
"""

import json
import os
import tempfile
from datetime import date, timedelta
from pathlib import Path
from uuid import uuid4

import django

from bcs import __version__

FOLDER = Path(__file__).parent / "releases" / __version__
LINK = "hodos-oriszentpeter"
PLANNED_DAY = "2027-03-11"


def work_a_shift(desks):
    """One of each kind of entry, ending with a train on the line and a message waiting."""
    from django.utils import timezone

    from bcs.journal import receipts
    from tests.orders.conftest import Office

    apis = {name: desks.api(name) for name in ("hodos", "oriszentpeter")}

    def post(user, path, **body):
        response = apis[user].post(path if path == "/duty" else f"/links/{LINK}{path}", body)
        assert response.status_code in (200, 201), response.content
        return response

    asked = desks.send("hodos", "2101", train="246")
    receipts.note_delivery(desks.link(), desks.user("oriszentpeter"), [asked.seq])
    desks.send("oriszentpeter", "2201", train="246")
    departed = desks.send("hodos", "2401", train="246")
    post("oriszentpeter", f"/messages/{departed.seq}/ack")
    desks.send("oriszentpeter", "2504", train="246")
    desks.send("oriszentpeter", "2401", train="5302", irregular="Left on a telephoned permission")
    proposal = post("hodos", "/corrections", reason="5302 is back in Őriszentpéter").json()
    post("oriszentpeter", f"/corrections/{proposal['seq']}", confirmed=True)

    post("hodos", "/outages")
    notice = {"id": str(uuid4()), "type": "1201", "fields": {"train": "248", "minutes": "12"}}
    post("hodos", "/form.pdf", **notice)
    earlier = (timezone.now() - timedelta(seconds=1)).isoformat()
    passage = {"from": "hodos", "channel": "fax", "happened_at": earlier}
    seen = post("hodos", "/recordings", **notice, **passage).json()["seq"]
    for user in apis:
        post(user, "/confirmations", seen=seen)

    office = Office(desks, "hodos")
    office.hand_over(office.issue(), driver="Demo Driver")
    office.draft(("a", {"speed": "30"}), train="248")
    stabled = {"locomotive": "541-001", "carrier": "Demo", "track": "3"}
    post("hodos", "/phrases", id=str(uuid4()), book="forms", type="1", fields=stabled)
    work_a_bad_hour(desks, post)
    link = desks.link()
    link.nearby = "Murska Sobota, Zalalövő"
    link.save()
    apis["hodos"].client.delete("/api/v1/duty")
    post("hodos", "/duty", seen={LINK: 999})

    for user, number in (("hodos", "2101"), ("oriszentpeter", "2201"), ("hodos", "2401")):
        desks.send(user, number, train="42020")
    for user, number in (("sopron", "8101"), ("baumgarten", "8102")):
        desks.send(user, number, link="sopron-baumgarten", train="7712")


def work_a_bad_hour(desks, post):
    """A form that is discarded, and a derailment with its closure and its assistance."""
    from django.utils import timezone

    form = {"id": str(uuid4()), "type": "7101", "fields": {}}
    post("hodos", "/form.pdf", **form)
    desks.api("hodos").client.delete(f"/api/v1/links/{LINK}/forms/{form['id']}")
    train, place = {"train": "248"}, {"km": "403+24"}
    for user, number, fields in [
        ("hodos", "7103", {"incident": "derailment", **place}),
        ("hodos", "7303", train | place),
        ("hodos", "5201", {"time": ""}),
        ("hodos", "7113", {"time": ""}),
        ("oriszentpeter", "7402", {"time": "", **train, **place}),
        ("hodos", "7403", train | place),
        ("oriszentpeter", "7404", {"time": "", **train}),
        ("oriszentpeter", "7405", {"time": "", **train}),
        ("oriszentpeter", "2501", train),
        ("oriszentpeter", "5202", {"time": ""}),
        ("oriszentpeter", "7104", {"incident": "fire"}),
    ]:
        now = timezone.now().isoformat()
        desks.send(user, number, **{name: value or now for name, value in fields.items()})


def keep_a_timetable(desks):
    """Two sources, a train that runs by exception, and a notice that changes the day's plan."""
    from bcs.timetable._versions import replace
    from tests.timetable.trains import planned

    first, day = date(2026, 12, 13), date.fromisoformat(PLANNED_DAY)
    freight = [
        planned("42030", "08:10", first=first, kind="freight"),
        planned("42032", "24:05", first=first, kind="freight", remarks="Demo"),
        planned("42034", "09:10", first=first, not_on=frozenset({day})),
    ]
    only_then = {"weekdays": frozenset(), "also_on": frozenset({day})}
    feed = [planned("IC 247", "10:00", "oriszentpeter", feed_zone="Europe/London", **only_then)]
    replace(desks.link(), "table", freight)
    replace(desks.link(), "feed", feed)
    stretch = {"cancelled_from": "Hodoš", "cancelled_to": "Őriszentpéter"}
    desks.send("hodos", "1103", cancelled_train="42030", **stretch)


def work_a_dispatched_line(desks):
    """A crossing, left with one train at the place and the other's authority not read back."""
    from django.core.management import call_command
    from django.utils import timezone

    from tests.mefi.line import CONTROLLER, VAC, Line

    call_command("load", "mefi", demo=True)
    line = Line(desks, timezone.now())
    line.send(CONTROLLER, "crossing", "102", other_train="103")
    line.bring_in("102", VAC)
    line.correct(("102", "at_place", CONTROLLER))
    line.prepare("103", CONTROLLER)
    line.send(CONTROLLER, "authority", "103", limit="signal")


def keep_accounts():
    """A railway's administrator, with a second factor and an account at its provider."""
    from bcs.network.models import Operator, Provider, ProviderAccount, SecondFactor

    keeper = Operator.objects.create(
        username="demo-administrator", role="administrator", railway_id="sz", is_demo=True
    )
    SecondFactor.objects.create(operator=keeper, secret="DEMO" * 8, last_step=1)
    provider = Provider.objects.create(
        railway_id="sz", issuer="https://sign-in.example.org", client_id="bcs", client_secret="demo"
    )
    ProviderAccount.objects.create(operator=keeper, provider=provider, name="demo")


def accounts():
    from bcs.accounts.models import AuditEntry
    from bcs.network.models import ProviderAccount

    keepers = ProviderAccount.objects.values_list(
        *("name", "provider__issuer", "provider__client_secret"),
        *("operator__role", "operator__railway", "operator__secondfactor__secret"),
    )
    log = AuditEntry.objects.order_by("pk").values_list("event", "changes")
    return [list(row) for row in (*keepers, *log)]


def what_later_releases_must_show(desks):
    from bcs.journal.reading import every_entry
    from bcs.network.tokens import issue_token

    links = {}
    readers = {LINK: "oriszentpeter", "sopron-baumgarten": "sopron", "vac-diosjeno": "diosjeno"}
    for slug, reader in readers.items():
        link, state = desks.link(slug), desks.api(reader).get(f"/links/{slug}").json()
        links[slug] = {
            "reader": reader,
            "state": {name: state[name] for name in ("seq", "section", "closed", "headline")},
            "timetable": desks.api(reader).get(f"/links/{slug}/timetable", day=PLANNED_DAY).json(),
            "entries": [entry.to_json(link) for entry in every_entry(link)],
        }
    tokens = {name: issue_token(desks.user(name)) for name in readers.values()}
    return {"tokens": tokens, "links": links, "accounts": accounts()}


def main():
    with tempfile.TemporaryDirectory() as scratch:
        for name in ("DATABASE_URL", "REDIS_URL", "EMAIL_URL", "BCS_PUBLIC_URL"):
            os.environ.pop(name, None)
        os.environ.update(
            DJANGO_SETTINGS_MODULE="bcs.site.settings",
            BCS_DATA_DIR=scratch,
            BCS_ALLOWED_HOSTS="testserver",
        )
        django.setup()
        from django.core.management import call_command

        from tests.conftest import Desks

        call_command("init", demo=True)
        keep_a_timetable(Desks())
        work_a_shift(Desks())
        work_a_dispatched_line(Desks())
        keep_accounts()
        expected = what_later_releases_must_show(Desks())
        FOLDER.mkdir(parents=True, exist_ok=True)
        call_command("checkpoint", Path(scratch) / "checkpoint.json")  # the backup has its copy
        call_command("backup", FOLDER / "backup.gz")
        text = json.dumps(expected, ensure_ascii=False, indent=1)
        (FOLDER / "expected.json").write_text(text + "\n", "utf-8")


if __name__ == "__main__":
    main()
