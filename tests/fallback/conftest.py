import shutil
from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.fallback.paper import LINK, REQUEST


@pytest.fixture
def form(desks):
    """The answer to asking for a composed message's form."""

    def ask(number="2103", fields=REQUEST, *, user="hodos", link=LINK, id=None):
        body = {"id": id or str(uuid4()), "type": number, "fields": fields}
        return desks.api(user).post(f"/links/{link}/form.pdf", body)

    return ask


@pytest.fixture
def upload(desks):
    def post(*contents):
        client = desks.api("oriszentpeter").client
        files = [SimpleUploadedFile("received", content) for content in contents]
        return client.post(f"/api/v1/links/{LINK}/form-scans", {"file": files})

    return post


@pytest.fixture
def data_dir(db, settings, tmp_path):
    """A copy of the data folder, for a test that changes keys or the snapshot."""
    settings.BCS_DATA_DIR = shutil.copytree(settings.BCS_DATA_DIR, tmp_path / "copy")
    return settings.BCS_DATA_DIR
