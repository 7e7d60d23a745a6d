"""Starting provider_site.py, with a certificate that only its own authority vouches for."""

import json
import os
import re
import socket
import ssl
from datetime import UTC, datetime, timedelta
from ipaddress import ip_address
from pathlib import Path

import httpx
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa

from tests.support.forking import fork
from tests.support.processes import LOOPBACK, Daemon
from tests.support.server import clean_environment

SECRET = "s3cret:+/%41&=~"
PASSWORD = "at the provider"


class RealProvider(Daemon):
    def __init__(self, folder, redirect_addresses):
        super().__init__(folder / "provider.log")
        self.folder, self.issuer = folder, f"https://{LOOPBACK}:{self.port}/o"
        self.key, self.certificate = _key_and_certificate()
        (folder / "key.pem").write_bytes(self.key)
        (folder / "certificate.pem").write_text(self.certificate)
        client = {"client_id": "bcs", "client_secret": SECRET}
        client["redirect_uris"] = " ".join(redirect_addresses)
        (folder / "client.json").write_text(json.dumps(client))

    @property
    def settings(self):
        """What BCS needs to be told."""
        return {
            "issuer": self.issuer,
            "client_id": "bcs",
            "client_secret": SECRET,
            "authorities": self.certificate,
        }

    def launch(self, log):
        script = Path(__file__).with_name("provider_site.py")
        command = [str(script), str(self.folder), str(self.port)]
        with Path(os.devnull).open("rb") as nothing:
            return fork(command, clean_environment(), (nothing, log, log))

    def is_ready(self):
        with socket.socket() as probe:
            return probe.connect_ex((LOOPBACK, self.port)) == 0

    def visit(self, address, person):
        """Sign in there as a browser would. Returns the address that it sends them back to."""
        tls = ssl.create_default_context(cadata=self.certificate)
        with httpx.Client(verify=tls, trust_env=False, timeout=60) as browser:
            page = browser.get(address, follow_redirects=True)
            token = re.search('"csrfmiddlewaretoken" value="(.*?)"', page.text)[1]
            form = {"username": person, "password": PASSWORD, "csrfmiddlewaretoken": token}
            signed_in = browser.post(page.url, data=form, headers={"Referer": str(page.url)})
            return browser.send(signed_in.next_request).headers["Location"]


def _key_and_certificate():
    key = rsa.generate_private_key(65537, 2048)
    name, now = x509.Name.from_rfc4514_string("CN=A railway's authority"), datetime.now(UTC)
    validity = (now - timedelta(days=1), now + timedelta(days=1))
    certificate = (
        x509.CertificateBuilder(name, name, key.public_key(), 1, *validity)
        .add_extension(x509.SubjectAlternativeName([x509.IPAddress(ip_address(LOOPBACK))]), False)
        .sign(key, hashes.SHA256())
    )
    pem = serialization.Encoding.PEM
    private = key.private_bytes(
        pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    return private, certificate.public_bytes(pem).decode()
