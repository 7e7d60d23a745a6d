"""Everything that varies between installations comes from the environment."""

from datetime import timedelta
from pathlib import Path
from typing import Any

import django_stubs_ext
import environ
import font_source_sans_pro
from csp.constants import NONE, SELF

from bcs.paths import RESOURCES
from bcs.site.folders import default_data_dir, read_secret_key

django_stubs_ext.monkeypatch()
env = environ.Env()

BCS_DATA_DIR = Path(env.str("BCS_DATA_DIR", "") or default_data_dir()).expanduser().resolve()
BCS_DEMO = False  # only `bcs demo` turns this on, in its own process
BCS_HEARTBEAT_SECONDS = 3.0
BCS_HTTP_THREADS = 16
BCS_MAX_BODY_BYTES = 64 * 1024
BCS_MAX_UPLOAD_BYTES = 20 * 1024 * 1024
BCS_MAX_FRAME_BYTES = 16 * 1024
REDIS_URL = env.str("REDIS_URL", "")
EMAIL_URL = env.str("EMAIL_URL", "")

DEBUG = False
SECRET_KEY = read_secret_key(BCS_DATA_DIR)
ALLOWED_HOSTS = [".localhost", "127.0.0.1", "[::1]", *env.list("BCS_ALLOWED_HOSTS", default=[])]

INSTALLED_APPS = [
    "bcs.site",
    "bcs.ui",
    "bcs.network",
    "bcs.catalogue",
    "bcs.journal",
    "bcs.fallback",
    "bcs.register",
    "bcs.orders",
    "bcs.api",
    "bcs.desk",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "axes",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "bcs.site.middleware.speak_the_operators_language",
    "bcs.site.middleware.RejectionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "bcs.site.urls"
ASGI_APPLICATION = "bcs.site.asgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [RESOURCES / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "bcs.site.context.installation",
            ]
        },
    }
]

DATABASES: dict[str, dict[str, Any]]
if env.str("DATABASE_URL", ""):
    DATABASES = {"default": env.db_url("DATABASE_URL")}
else:
    DATABASES = {
        "default": {"ENGINE": "django.db.backends.sqlite3", "NAME": BCS_DATA_DIR / "bcs.sqlite3"}
    }
_database = DATABASES["default"]
if _database["ENGINE"].endswith("sqlite3"):
    _database["CONN_MAX_AGE"] = None  # the server's threads are few and long-lived
    _database["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",  # stands in for select_for_update
        "timeout": 20,
        # No WAL: before SQLite 3.51.3 two connections can corrupt it.
        "init_command": "PRAGMA journal_mode=TRUNCATE; PRAGMA synchronous=FULL",
    }
else:
    _database["CONN_MAX_AGE"] = 0
    _database["CONN_HEALTH_CHECKS"] = True
    _database["OPTIONS"] = {
        "connect_timeout": 3,
        "pool": {"min_size": 2, "max_size": 20, "timeout": 4},
        **_database.get("OPTIONS", {}),
    }
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

CHANNEL_LAYERS: dict[str, dict[str, Any]] = {
    "default": {"BACKEND": "channels.layers.InMemoryChannelLayer", "CONFIG": {"capacity": 1000}}
}
if REDIS_URL:
    CHANNEL_LAYERS["default"] = {
        "BACKEND": "channels_redis.core.RedisChannelLayer",
        "CONFIG": {
            # redis-py's default timeout equals the layer's 5 s blocking pop, and would cut it off.
            "hosts": [{"address": REDIS_URL, "socket_timeout": 15, "socket_connect_timeout": 2}],
            "capacity": 1000,
        },
    }

if EMAIL_URL:
    globals().update(env.email_url("EMAIL_URL"))
DEFAULT_FROM_EMAIL = env.str("BCS_EMAIL_FROM", "bcs@localhost")
EMAIL_TIMEOUT = env.int("BCS_EMAIL_TIMEOUT", 15)

AUTH_USER_MODEL = "network.Operator"
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
AXES_FAILURE_LIMIT = 10
AXES_COOLOFF_TIME = timedelta(minutes=5)
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_RESET_ON_SUCCESS = True
LOGIN_URL = "sign-in"
LOGIN_REDIRECT_URL = "desk:home"
LOGOUT_REDIRECT_URL = "sign-in"
CSRF_FAILURE_VIEW = "bcs.site.errors.csrf_failure"
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "img-src": [SELF, "data:"],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}
DATA_UPLOAD_MAX_MEMORY_SIZE = BCS_MAX_UPLOAD_BYTES
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000

LANGUAGE_CODE = "en"
LANGUAGES = [("sl", "Slovenščina"), ("hu", "Magyar"), ("de", "Deutsch"), ("en", "English")]
LOCALE_PATHS = [RESOURCES / "locale"]
TIME_ZONE = env.str("BCS_TIME_ZONE", "Europe/Ljubljana")

STATIC_URL = "/static/"
STATICFILES_DIRS = [
    Path(__file__).parent.parent / "phrasing/static",
    ("fonts", Path(font_source_sans_pro.__file__).parent / "files"),
]
WHITENOISE_USE_FINDERS = True  # nothing to collect, so no step to forget
WHITENOISE_MAX_AGE = 0  # names carry no hash; revalidating keeps scripts in step after an upgrade

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "handlers": {"stderr": {"class": "logging.StreamHandler"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {"django.request": {"level": "ERROR"}},
}
