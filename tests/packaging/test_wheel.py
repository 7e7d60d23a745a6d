"""The wheel, built from the source archive as `pip install` would, and run outside the checkout."""

import re
import subprocess
import sys

import pytest

from bcs.translations.catalogues import LANGUAGES, read_catalogue
from tests.support.server import ROOT, Installation, Server


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The folder that the wheel is installed into. Its dependencies are the suite's own."""
    folder = tmp_path_factory.mktemp("wheel")
    python_module("build", "--no-isolation", "--outdir", folder, ROOT)
    (wheel,) = folder.glob("*.whl")
    python_module("pip", "install", "--no-deps", "--no-index", "--target", folder / "site", wheel)
    return folder / "site"


def python_module(*args):
    subprocess.run([sys.executable, "-m", *args], check=True)


def files(root, pattern):
    paths = root.glob(pattern)
    return {p.relative_to(root) for p in paths if p.is_file() and "__pycache__" not in p.parts}


@pytest.mark.parametrize(
    ("pattern", "place"),
    [
        ("bcs/**/*.py", "."),
        ("bcs/*/static/**/*", "."),
        ("templates/**/*", "bcs/resources"),
        ("fixtures/**/*", "bcs/resources"),
    ],
)
def test_the_wheel_carries_every_file_of_the_product(installed, pattern, place):
    expected = files(ROOT, pattern)
    assert expected
    assert files(installed / place, pattern) == expected


def test_the_wheel_carries_compiled_translations(installed):
    compiled = files(installed / "bcs/resources/locale", "*/LC_MESSAGES/django.mo")
    assert {path.parts[0] for path in compiled} == set(LANGUAGES)


def test_the_wheel_serves_styles_translations_and_the_form(installed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    installation = Installation(
        tmp_path / "data", env={"PYTHONPATH": str(installed)}, program=(str(installed / "bin/bcs"),)
    )
    with Server(installation, "demo", "--empty") as server:
        page = server.client().get(server.url, follow_redirects=True)
        stylesheet = re.search(r'href="(/static/[^"]+\.css)', page.text)[1]
        assert server.client().get(server.url + stylesheet).status_code == 200

        refusal = server.client("hodos").get("/links/nowhere").json()["detail"]
        assert refusal in [message.string for message in read_catalogue(ROOT / "locale", "sl")]

        link = "hodos-oriszentpeter"
        seq = server.send("hodos", link, "2101", train="42020").json()["seq"]
        form = server.client("hodos").get(f"/links/{link}/messages/{seq}/form.pdf")
        assert form.content.startswith(b"%PDF")
