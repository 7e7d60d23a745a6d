"""Tokens that no sound provider would issue."""

import base64
import json
import time

import pytest
from joserfc import jwt
from joserfc.jwk import ECKey, OctKey

from bcs.accounts._openid import Failure, checked_claims
from bcs.network._providers import is_safe_address
from bcs.network.models import Provider

KEY, OTHER_KEY = ECKey.generate_key(), ECKey.generate_key()
PROVIDER = Provider(issuer="https://id.example.org", client_id="bcs", client_secret="s" * 32)


def token(key=KEY, alg="ES256", **changes):
    now = int(time.time())
    claims = {"iss": PROVIDER.issuer, "aud": "bcs", "sub": "7", "nonce": "n"}
    claims |= {"iat": now, "exp": now + 3600} | changes
    return jwt.encode({"alg": alg}, {k: v for k, v in claims.items() if v is not None}, key)


def check(id_token, key=KEY):
    keys = {"keys": [key.as_dict(private=isinstance(key, OctKey))]}
    attempt = {"nonce": "n", "began": int(time.time())}
    return checked_claims({"id_token": id_token}, keys, PROVIDER, attempt)


def test_a_sound_token_is_accepted():
    assert check(token())["sub"] == "7"
    assert check(token(aud=["bcs", "mail"], azp="bcs", auth_time=int(time.time())))["sub"] == "7"


@pytest.mark.parametrize(
    "change",
    [
        *({name: None} for name in ("iss", "aud", "sub", "nonce", "exp", "iat")),
        *({"iss": each} for each in ("https://id.example.org/", "https://id", [PROVIDER.issuer])),
        *({"aud": each} for each in ("mail", "bcs2", [], ["bcs", "mail"])),
        {"aud": "mail", "azp": "bcs"},
        {"azp": "mail"},
        *({"exp": each} for each in (1_700_000_000, "never", 0)),
        {"nbf": 2**40},
        {"nonce": "m"},
        {"auth_time": 1_700_000_000},
        *({"sub": each} for each in ("", 7, "a\0", "7" * 256)),
    ],
    ids=lambda change: str(change)[:40],
)
def test_a_missing_or_wrong_claim_is_refused(change):
    with pytest.raises(Failure):
        check(token(**change))


def test_only_the_providers_own_signature_counts():
    header = base64.urlsafe_b64encode(json.dumps({"alg": "none"}).encode()).decode().rstrip("=")
    unsigned = f"{header}.{token().split('.')[1]}."
    for bad in (token(OTHER_KEY), unsigned, "", "a.b.c", None, 7):
        with pytest.raises(Failure):
            check(bad)
    shared = OctKey.import_key(PROVIDER.client_secret)
    with pytest.raises(Failure):
        check(token(shared, "HS256"), shared)


@pytest.mark.parametrize(
    "url",
    [
        *("http://id.example.org", "http://127.0.0.1.example.org", "javascript:alert(1)"),
        *("https://", "https://a:b@id.example.org", "https://id:x", "https://id\n.example.org"),
    ],
)
def test_an_address_must_be_https_or_on_this_computer(url):
    assert not is_safe_address(url, allow_loopback=True)


def test_a_remote_provider_cannot_name_a_plain_address_on_this_computer():
    assert is_safe_address("http://localhost:8080/token", allow_loopback=True)
    assert not is_safe_address("http://localhost:8080/token", allow_loopback=False)
