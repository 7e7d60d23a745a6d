import json
from datetime import timedelta

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from bcs.catalogue.editions import store_edition
from bcs.catalogue.models import Edition
from bcs.core.errors import Rejected
from bcs.fallback import snapshot
from bcs.network.models import Station
from tests.fallback.paper import HUNGARIAN, LINK, SLOVENIAN, poppler, says
from tests.support.processes import free_port

pytestmark = pytest.mark.any_database

FORM = ["form", "2103", "train=42020", "time=18:46", "--link", LINK, "--from", "hodos"]
FORM += ["--operator", "Ana Kovač"]


def test_the_command_signs_a_form_with_no_database_or_redis(installation, tmp_path):
    (installation.folder / "bcs.sqlite3").unlink()
    nowhere = f"127.0.0.1:{free_port()}"
    env = {"DATABASE_URL": f"postgres://bcs@{nowhere}/bcs", "REDIS_URL": f"redis://{nowhere}"}
    done = installation.run(*FORM, "-o", tmp_path / "form.pdf", env=env)
    pdf = (tmp_path / "form.pdf").read_bytes()
    assert done.stderr == ""
    assert says(pdf, SLOVENIAN, HUNGARIAN, "Ana Kovač", "űrlap száma: C1")
    assert "Signature is Valid" in poppler("pdfsig", pdf, "-nocert")


def test_the_snapshot_follows_editions_and_knows_when_each_takes_over(
    data_dir, django_capture_on_commit_callbacks
):
    now, document = timezone.now(), Edition.objects.get().document
    with django_capture_on_commit_callbacks(execute=True):
        store_edition(json.loads(document.replace("Ali sprejmete", "Ali vzamete")))
        store_edition(json.loads(document), effective_at=now + timedelta(days=1))
    for _ in range(2):
        call_command(*FORM, "-o", data_dir / "form.pdf")
    assert says((data_dir / "form.pdf").read_bytes(), "Ali vzamete", "kiadása: 2", "száma: C2")
    assert snapshot.read_snapshot().catalogue_at(now + timedelta(days=2)).edition == 3


def test_a_refresh_brings_in_what_another_host_changed(data_dir):
    Station.objects.filter(slug="hodos").update(name="Hodoš d. m.")
    snapshot.refresh()
    assert snapshot.read_snapshot().route(LINK, "hodos").sender.name == "Hodoš d. m."


@pytest.mark.parametrize(
    ("more", "complaint"),
    [
        (["--link", "nowhere"], "--link must be one of hodos-oriszentpeter"),
        (["--from", "sopron"], "--from must be hodos or oriszentpeter"),
        (["--link", "hodos-sopron"], "not in the rulebook"),
        (["--operator", " "], "--operator: a value is needed"),
        (["-o", "missing/form.pdf"], "existing folder"),
    ],
)
def test_a_mistake_gets_one_clear_line(data_dir, more, complaint):
    with pytest.raises((CommandError, Rejected), match=complaint):
        call_command(*FORM, "-o", data_dir / "form.pdf", *more)


def test_a_damaged_snapshot_says_how_to_mend_it(data_dir):
    snapshot.snapshot_file().write_text("{")
    with pytest.raises(Rejected, match="Run `bcs init`"):
        call_command(*FORM, "-o", data_dir / "form.pdf")
