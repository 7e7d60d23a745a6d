"""OpenID Connect's code flow, through Authlib. Imported only once someone uses a provider.

aiohttp makes the requests, since it can limit their whole time, however slowly the bytes come.
"""

import asyncio
import json
import ssl
import time
from collections.abc import Mapping
from typing import Any, TypedDict
from urllib.parse import quote

import aiohttp
from authlib.oauth2.auth import ClientAuth
from authlib.oauth2.rfc6749.parameters import prepare_grant_uri, prepare_token_request
from authlib.oauth2.rfc7636 import create_s256_code_challenge
from authlib.oidc.core import CodeIDToken
from django.conf import settings
from joserfc import jwt
from joserfc.errors import JoseError
from joserfc.jwk import KeySet
from joserfc.jws import JWSRegistry

from bcs.network._providers import is_safe_address
from bcs.network.models import Provider

_LARGEST_ANSWER = 1024 * 1024
_CLOCK_TOLERANCE = 120
# Neither `none` nor HMAC, whose key BCS's own settings would hold.
_ALGORITHMS = [f"{kind}{bits}" for kind in ("RS", "PS", "ES") for bits in (256, 384, 512)]
_TOKEN_ERRORS = ("invalid_client", "invalid_grant", "invalid_request", "unauthorized_client")


class Attempt(TypedDict):
    """What the browser keeps while it is at the provider."""

    state: str
    nonce: str
    verifier: str
    redirect_uri: str
    began: int
    next: str


class Failure(Exception):
    """Its text names what failed. It never quotes the provider, which may echo a secret."""


class NoAnswer(Failure):
    pass


class Exchange:
    """The requests of one page, which share one time limit."""

    def __init__(self, provider: Provider) -> None:
        self._provider = provider
        self._deadline = time.monotonic() + settings.BCS_PROVIDER_SECONDS
        self._tls = ssl.create_default_context(cadata=provider.authorities or None)
        self._access_token = ""
        # Never cached: it shows that the provider is up before a browser is sent there.
        address = f"{provider.issuer.rstrip('/')}/.well-known/openid-configuration"
        self._metadata = self._ask("discovery", address)
        if self._metadata.get("issuer") != provider.issuer:
            raise Failure("discovery: issuer")

    def authorization_url(self, attempt: Attempt, language: str) -> str:
        url: str = prepare_grant_uri(
            self._endpoint("authorization_endpoint"),
            self._provider.client_id,
            "code",
            attempt["redirect_uri"],
            scope="openid email" if self._provider.name_claim == "email" else "openid profile",
            state=attempt["state"],
            nonce=attempt["nonce"],
            code_challenge=create_s256_code_challenge(attempt["verifier"]),
            code_challenge_method="S256",
            # A desk's browser serves every shift, and the provider remembers the last person.
            prompt="login",
            ui_locales=language,
        )
        return url

    def redeem(self, code: str, attempt: Attempt) -> Mapping[str, Any]:
        """The claims of the ID token that the code stands for."""
        body = prepare_token_request(
            "authorization_code",
            redirect_uri=attempt["redirect_uri"],
            code=code,
            code_verifier=attempt["verifier"],
        )
        headers = {"Content-Type": "application/x-www-form-urlencoded"}
        request = self._client().prepare("POST", self._endpoint("token_endpoint"), headers, body)
        tokens = self._ask("token", *request)
        self._access_token = str(tokens.get("access_token", ""))
        keys = self._ask("keys", self._endpoint("jwks_uri"))
        return checked_claims(tokens, keys, self._provider, attempt)

    def name_in(self, claims: Mapping[str, Any]) -> str:
        """Empty if the provider gives none, or does not vouch for it."""
        claim = self._provider.name_claim
        if claim not in claims and "userinfo_endpoint" in self._metadata:
            bearer = {"Authorization": f"Bearer {self._access_token}"}
            more = self._ask("userinfo", self._endpoint("userinfo_endpoint"), bearer)
            if more.get("sub") != claims["sub"]:
                raise Failure("userinfo: sub")
            claims = more
        is_unverified = claim == "email" and claims.get("email_verified") is not True
        return claims[claim] if _is_name(claims.get(claim)) and not is_unverified else ""

    def _client(self) -> ClientAuth:
        pair = (self._provider.client_id, self._provider.client_secret)
        methods = str(self._metadata.get("token_endpoint_auth_methods_supported"))
        if "client_secret_post" in methods and "client_secret_basic" not in methods:
            return ClientAuth(*pair, "client_secret_post")
        # RFC 6749, 2.3.1 wants them encoded, which Authlib leaves out.
        return ClientAuth(*(quote(each, safe="") for each in pair), "client_secret_basic")

    def _endpoint(self, name: str) -> str:
        url, is_local = self._metadata.get(name), self._provider.issuer.startswith("http:")
        if not (isinstance(url, str) and is_safe_address(url, allow_loopback=is_local)):
            raise Failure(f"discovery: {name}")
        return url

    def _ask(
        self, step: str, url: str, headers: Mapping[str, str] | None = None, body: str | None = None
    ) -> dict[str, Any]:
        # Not `asyncio.run`, which would wait for a name server that hangs.
        loop = asyncio.new_event_loop()
        try:
            status, content = loop.run_until_complete(self._request(url, headers or {}, body))
        except aiohttp.ClientSSLError:
            raise Failure(f"{step}: TLS") from None
        except (aiohttp.ClientError, OSError, ValueError) as error:
            raise NoAnswer(f"{step}: {type(error).__name__}") from None
        finally:
            loop.close()
        try:
            answer = json.loads(content)
        except (ValueError, RecursionError):
            answer = None
        if status == 200 and isinstance(answer, dict):
            return answer
        if isinstance(answer, dict) and answer.get("error") in _TOKEN_ERRORS:
            raise Failure(f"{step}: {answer['error']}")
        kind = NoAnswer if status >= 500 or status == 429 else Failure
        raise kind(f"{step}: JSON" if status == 200 else f"{step}: HTTP {status}")

    async def _request(
        self, url: str, headers: Mapping[str, str], body: str | None
    ) -> tuple[int, bytes]:
        async with (
            asyncio.timeout(self._deadline - time.monotonic()),
            aiohttp.ClientSession(headers={"Accept": "application/json"}) as session,
            session.request(
                "POST" if body else "GET",
                url,
                headers=headers,
                data=body,
                ssl=self._tls,
                allow_redirects=False,
            ) as response,
        ):
            content = b""
            while len(content) < _LARGEST_ANSWER and (more := await response.content.read(65536)):
                content += more
            return response.status, content


def checked_claims(
    tokens: Mapping[str, Any], keys: Any, provider: Provider, attempt: Attempt
) -> Mapping[str, Any]:
    expected = {"iss": {"value": provider.issuer}, "aud": {"value": provider.client_id}}
    known = {
        "nonce": attempt["nonce"],
        "client_id": provider.client_id,
        "access_token": tokens.get("access_token"),
    }
    try:
        registry = JWSRegistry(algorithms=_ALGORITHMS, strict_check_header=False)
        token = jwt.decode(tokens["id_token"], KeySet.import_key_set(keys), registry=registry)
        CodeIDToken(token.claims, token.header, expected, known).validate(leeway=_CLOCK_TOLERANCE)
    except JoseError as error:
        raise Failure(f"id_token: {error.error} {getattr(error, 'claim', '')}".strip()) from None
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
        raise Failure("id_token") from None
    if not _is_name(token.claims["sub"]):
        raise Failure("id_token: sub")
    if (token.claims.get("auth_time") or attempt["began"]) < attempt["began"] - _CLOCK_TOLERANCE:
        raise Failure("id_token: auth_time")  # the provider did not ask who is there now
    return token.claims


def _is_name(value: object) -> bool:
    return isinstance(value, str) and 0 < len(value) <= 255 and value.isprintable()
