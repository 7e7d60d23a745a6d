"""The files in deploy/, changed only in their ports and paths."""

import asyncio
import json
import re
import shutil
import socket
import ssl
import subprocess
import sys
from uuid import uuid4

import httpx
import pytest
from websockets.asyncio.client import connect  # the threaded client can hang on TLS
from websockets.exceptions import InvalidStatus

from bcs.site import gate
from tests.support.plugin import skip_if_missing
from tests.support.processes import LOOPBACK, Daemon, find_program, free_port
from tests.support.server import ROOT, Server

LINK = "hodos-oriszentpeter"
PASSWORD = "a long enough phrase"
# Linux answers on all of 127.0.0.0/8, so a second address needs no second computer.
DESK_ADDRESS = "127.0.0.2"


def program(name):
    with skip_if_missing():
        return find_program(name, also_in=["/usr/sbin"])


def changed(name, replacements):
    text = (ROOT / "deploy" / name).read_text()
    for old, new in replacements.items():
        assert old in text
        text = text.replace(old, new)
    return text


class Nginx(Daemon):
    def __init__(self, folder, upstream_port):
        super().__init__(folder / "nginx.log")
        self.folder, self.program = folder, program("nginx")
        self.url = f"https://{LOOPBACK}:{self.port}"
        subprocess.run(
            [
                *(program("openssl"), "req", "-x509", "-newkey", "rsa:2048", "-nodes"),
                *("-subj", "/CN=test", "-addext", f"subjectAltName=IP:{LOOPBACK}"),
                *("-keyout", folder / "key.pem", "-out", folder / "certificate.pem"),
            ],
            check=True,
            capture_output=True,
        )
        self.tls = ssl.create_default_context(cafile=folder / "certificate.pem")
        places = {
            "listen 80": f"listen {LOOPBACK}:{free_port()}",
            "listen 443": f"listen {LOOPBACK}:{self.port}",
            ":8000": f":{upstream_port}",
            "/etc/ssl/bcs": str(folder),
        }
        kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        scratch = "".join(f"{kind}_temp_path {folder}/{kind};" for kind in kinds)
        (folder / "nginx.conf").write_text(
            f"daemon off; master_process off; pid {folder}/pid; error_log stderr; events {{}}"
            f"http {{ access_log off; {scratch}\n{changed('nginx.conf', places)} }}"
        )

    def command(self):
        return [self.program, "-e", "stderr", "-c", self.folder / "nginx.conf"]

    def is_ready(self):
        with socket.socket() as probe:
            return probe.connect_ex((LOOPBACK, self.port)) == 0


@pytest.fixture(scope="module")
def site(demo_template, tmp_path_factory):
    folder = tmp_path_factory.mktemp("deploy")
    installation = demo_template.copy(folder / "data")
    script = f"u = Operator.objects.get(username='hodos'); u.set_password({PASSWORD!r}); u.save()"
    installation.run("shell", "-c", script)
    server = Server(installation)
    nginx = Nginx(folder, server.port)
    server.env = {"BCS_PUBLIC_URL": nginx.url}
    with server, nginx:
        yield server, nginx


@pytest.fixture(scope="module")
def desk(site):
    """A browser's requests, signed in through nginx from an address of its own."""
    _server, nginx = site
    transport = httpx.HTTPTransport(verify=nginx.tls, local_address=DESK_ADDRESS)
    headers = {"Origin": nginx.url, "X-Forwarded-For": "192.0.2.9"}
    with httpx.Client(
        base_url=nginx.url, transport=transport, headers=headers, timeout=60
    ) as client:
        client.get("/sign-in")
        form = {"username": "hodos", "password": PASSWORD}
        form["csrfmiddlewaretoken"] = client.cookies["csrftoken"]
        assert client.post("/sign-in", data=form).status_code == 302
        client.headers["X-CSRFToken"] = client.cookies["csrftoken"]
        yield client


def test_behind_nginx_cookies_are_secure_and_styles_are_served(desk):
    assert {cookie.name for cookie in desk.cookies.jar if cookie.secure} == set(desk.cookies)
    assert "max-age=31536000" in desk.get("/profile").headers["Strict-Transport-Security"]
    assert desk.get("/static/ui/bcs.css").headers["Content-Encoding"] == "gzip"


async def test_behind_nginx_a_desk_sends_and_its_socket_receives(site, desk):
    _server, nginx = site
    url = f"{nginx.url.replace('https', 'wss')}/ws/v1/links/{LINK}"
    cookie = {"Cookie": f"sessionid={desk.cookies['sessionid']}"}
    options = {"ssl": nginx.tls, "additional_headers": cookie, "proxy": None}
    async with asyncio.timeout(60), connect(url, origin=nginx.url, **options) as live:
        body = {"id": str(uuid4()), "type": "2101", "fields": {"train": "246"}}
        assert desk.post(f"/api/v1/links/{LINK}/messages", json=body).status_code == 201
        frames = (json.loads(each) async for each in live)
        first = await anext(each async for each in frames if "entry" in each)
        assert first["entry"]["id"] == body["id"]
    with pytest.raises(InvalidStatus):
        await connect(url, origin=nginx.url.replace("s:", ":"), **options)


def test_the_log_is_json_with_the_desks_real_address_and_no_secret(site, desk):
    server, _nginx = site
    lines = [json.loads(line) for line in server.log.splitlines() if "BCS is at" not in line]
    assert [line["client"] for line in lines if line["message"] == "Signed in"] == [DESK_ADDRESS]
    assert not any(secret in server.log for secret in (PASSWORD, *desk.cookies.values()))


def test_a_body_past_nginxs_own_limit_gets_the_same_code(desk):
    response = desk.post("/api/v1/duty", content=b" " * 22 * 2**20)
    assert (response.status_code, response.json()["code"]) == (413, "too_large")


def test_plain_http_past_the_proxy_is_sent_to_the_public_address(site):
    server, nginx = site
    assert server.client().get("/links").headers["Location"] == f"{nginx.url}/api/v1/links"


@pytest.mark.parametrize(
    ("address", "host"), [("192.0.2.7", "192.0.2.7"), ("fd00::7", "[fd00::7]")]
)
async def test_the_address_that_a_request_came_in_on_needs_no_setting(settings, address, host):
    settings.ALLOWED_HOSTS = []

    async def application(scope, receive, send):
        assert [host] == settings.ALLOWED_HOSTS

    for _ in range(2):
        await gate.allow_own_address(application)({"server": (address, 80)}, None, None)


def test_systemd_accepts_the_units(tmp_path):
    command = shutil.copy(sys.executable, tmp_path / "bcs")  # it only has to exist
    units = [tmp_path / name for name in ("bcs.service", "bcs-daily.service")]
    for unit in units:
        unit.write_text(changed(unit.name, {"/opt/bcs/bin/bcs": str(command)}))
    units.append(shutil.copy(ROOT / "deploy/bcs-daily.timer", tmp_path))
    done = subprocess.run([program("systemd-analyze"), "verify", *units], capture_output=True)
    assert done.returncode == 0, done.stderr
    assert not re.search(rb"bcs(-daily)?\.(service|timer)", done.stderr)
