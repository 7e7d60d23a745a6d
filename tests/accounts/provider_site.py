"""An OpenID Connect provider: Django OAuth Toolkit, with one client and a few people.

Usage: provider_site.py FOLDER PORT. FOLDER has key.pem, certificate.pem and client.json.
"""

import json
import ssl
import sys
from pathlib import Path

import django
from django.conf import settings

FOLDER, PORT = Path(sys.argv[1]), int(sys.argv[2])
APPS = ["django.contrib.auth", "django.contrib.contenttypes", "oauth2_provider"]
PAGES = {
    "registration/login.html": '<form method="post">{{ form }}<button>Log in</button></form>',
}
settings.configure(
    SECRET_KEY="a provider for tests",
    ALLOWED_HOSTS=["127.0.0.1"],
    ROOT_URLCONF=__name__,
    INSTALLED_APPS=APPS,
    MIGRATION_MODULES={app.rpartition(".")[2]: None for app in APPS},
    DATABASES={
        "default": {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": FOLDER / "db",
            "OPTIONS": {"init_command": "PRAGMA synchronous=OFF"},
        }
    },
    MIDDLEWARE=[
        "django.contrib.sessions.middleware.SessionMiddleware",
        "django.contrib.auth.middleware.AuthenticationMiddleware",
    ],
    SESSION_ENGINE="django.contrib.sessions.backends.signed_cookies",
    SESSION_COOKIE_NAME="provider_session",
    CSRF_COOKIE_NAME="provider_csrf",
    SECURE_PROXY_SSL_HEADER=("SERVER_PORT", str(PORT)),  # the server cannot tell that it has TLS
    PASSWORD_HASHERS=["django.contrib.auth.hashers.MD5PasswordHasher"],
    USE_I18N=False,
    TEMPLATES=[
        {
            "BACKEND": "django.template.backends.django.DjangoTemplates",
            "OPTIONS": {"loaders": [("django.template.loaders.locmem.Loader", PAGES)]},
        }
    ],
    OAUTH2_PROVIDER={
        "OIDC_ENABLED": True,
        "OIDC_RSA_PRIVATE_KEY": (FOLDER / "key.pem").read_text(),
        "PKCE_REQUIRED": True,
        "SCOPES": dict.fromkeys(("openid", "profile", "email"), ""),
        "OAUTH2_VALIDATOR_CLASS": f"{__name__}.Claims",
    },
)
django.setup()

from django.contrib.auth.models import User  # noqa: E402
from django.contrib.auth.views import LoginView  # noqa: E402
from django.core.management import call_command  # noqa: E402
from django.core.servers.basehttp import ThreadedWSGIServer, WSGIRequestHandler  # noqa: E402
from django.core.wsgi import get_wsgi_application  # noqa: E402
from django.urls import include, path  # noqa: E402
from oauth2_provider.models import Application  # noqa: E402
from oauth2_provider.oauth2_validators import OAuth2Validator  # noqa: E402


class Claims(OAuth2Validator):
    def get_additional_claims(self, request):
        return {"preferred_username": request.user.first_name, "email": request.user.email}

    def get_userinfo_claims(self, request):
        return super().get_userinfo_claims(request) | {"staff_number": f"00{request.user.pk}"}


urlpatterns = [
    path("accounts/login/", LoginView.as_view()),
    path("o/", include("oauth2_provider.urls")),
]
PAGES["registration/login.html"] = PAGES["registration/login.html"].replace(
    "{{", "{% csrf_token %}{{"
)

call_command("migrate", run_syncdb=True, verbosity=0, skip_checks=True)
for login, name in (("anna", "a.kovacs"), ("namesake", "a.kovacs"), ("bela", "b.nagy")):
    User.objects.create_user(login, f"{login}@example.org", "at the provider", first_name=name)
Application.objects.create(
    client_type="confidential",
    authorization_grant_type="authorization-code",
    algorithm="RS256",
    skip_authorization=True,
    **json.loads((FOLDER / "client.json").read_text()),
)
tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
tls.load_cert_chain(FOLDER / "certificate.pem", FOLDER / "key.pem")
WSGIRequestHandler.disable_nagle_algorithm = True
server = ThreadedWSGIServer(("127.0.0.1", PORT), WSGIRequestHandler)
server.socket = tls.wrap_socket(server.socket, server_side=True, do_handshake_on_connect=False)
server.set_app(get_wsgi_application())
server.serve_forever()
