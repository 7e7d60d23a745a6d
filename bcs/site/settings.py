"""Everything that varies between installations comes from the environment."""

from datetime import timedelta
from pathlib import Path

import django_stubs_ext
import environ
import font_source_sans_pro
from csp.constants import NONE, SELF

from bcs.paths import FIXTURES, RESOURCES
from bcs.site import _mail, databases, environment
from bcs.site.folders import default_data_dir, read_secret_key

django_stubs_ext.monkeypatch()
env = environ.Env()

BCS_DATA_DIR = Path(environment.text("BCS_DATA_DIR") or default_data_dir()).expanduser().resolve()
BCS_DEMO = False  # only `bcs demo` turns this on, in its own process
BCS_HEARTBEAT_SECONDS = 3.0
BCS_HTTP_THREADS = 4  # the most for any one kind of request: see _capacity.py
BCS_WRITE_SECONDS = 4.0  # from a write's arrival until the last moment to commit it
BCS_MAX_BODY_BYTES = 64 * 1024
BCS_MAX_UPLOAD_BYTES = 20 * 1024 * 1024
BCS_MAX_TIMETABLE_BYTES = 100 * 1024 * 1024  # a whole country's GTFS feed
BCS_MAX_FRAME_BYTES = 16 * 1024
BCS_RATE_LIMIT = environment.number("BCS_RATE_LIMIT", 3000)  # a minute; 0 is no limit
BCS_METRICS_TOKEN = environment.text("BCS_METRICS_TOKEN")
BCS_BACKUP_KEYS = environment.text("BCS_BACKUP_KEYS")
BCS_PROVIDER_SECONDS: float = environment.number("BCS_PROVIDER_SECONDS", 5, minimum=1)
BCS_SECOND_FACTOR = environment.choice("BCS_SECOND_FACTOR", ("optional", "required"))
BCS_TRUSTED_PROXIES = environment.networks("BCS_TRUSTED_PROXIES", "127.0.0.1 ::1")
DATABASE_URL = environment.url(
    "DATABASE_URL", ("postgres", "postgresql", "sqlite"), "postgres://user:password@host/bcs"
)
REDIS_URL = environment.url("REDIS_URL", ("redis", "rediss", "unix"), "redis://host:6379/0")
EMAIL_URL = environment.url(
    "EMAIL_URL", tuple(env.EMAIL_SCHEMES), "smtp+tls://user:password@host:587"
)

DEBUG = False
SECRET_KEY = read_secret_key(BCS_DATA_DIR)
ALLOWED_HOSTS = [".localhost", "127.0.0.1", "[::1]", *environment.items("BCS_ALLOWED_HOSTS")]

_public = environment.origin("BCS_PUBLIC_URL")
BCS_PUBLIC_URL = _public.geturl()
if BCS_PUBLIC_URL:
    ALLOWED_HOSTS.append(_public.netloc.removesuffix(f":{_public.port}"))
    CSRF_TRUSTED_ORIGINS = [BCS_PUBLIC_URL]
if _public.scheme == "https":
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = True
    SECURE_SSL_HOST = _public.netloc
    SECURE_REDIRECT_EXEMPT = [r"^healthz$", r"^metrics$"]  # asked of each host, past the proxy
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

INSTALLED_APPS = [
    "bcs.site",
    "bcs.ui",
    "bcs.network",
    "bcs.catalogue",
    "bcs.journal",
    "bcs.timetable",
    "bcs.records",
    "bcs.fallback",
    "bcs.register",
    "bcs.orders",
    "bcs.accounts",
    "bcs.borders",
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
    "bcs.site._deadlines.keep_the_deadline",
    "bcs.site.middleware.require_a_known_host",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "bcs.site.metrics.observe_requests",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "bcs.site.middleware.speak_the_operators_language",
    "bcs.site.middleware.RejectionMiddleware",
    "bcs.site.rates.RateLimitMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "bcs.accounts._new_password.NewPasswordMiddleware",
    "bcs.accounts._audit.note_the_request",
    "bcs.accounts._admin_door.AdminDoor",
    "bcs.accounts.lockout.remember_the_browser",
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

_embedded = {"ENGINE": "django.db.backends.sqlite3", "NAME": BCS_DATA_DIR / "bcs.sqlite3"}
_database = databases.from_url(DATABASE_URL) if DATABASE_URL else _embedded
DATABASES = {"default": databases.tuned(_database)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
FIXTURE_DIRS = [FIXTURES, FIXTURES / "catalogue", FIXTURES / "examples"]

CHANNEL_LAYERS: dict[str, dict[str, object]] = {
    "default": {"BACKEND": "channels.layers.InMemoryChannelLayer", "CONFIG": {"capacity": 1000}}
}
if REDIS_URL:
    CHANNEL_LAYERS["default"] = {
        # The other Redis layer takes seven round trips for a wake-up, and falls behind under load.
        "BACKEND": "channels_redis.pubsub.RedisPubSubChannelLayer",
        "CONFIG": {
            "hosts": [{"address": REDIS_URL, "socket_timeout": 3, "socket_connect_timeout": 2}]
        },
    }

if EMAIL_URL:
    globals().update(_mail.configure(EMAIL_URL))
BCS_EMAIL_CA_FILE = _mail.authorities("BCS_EMAIL_CA_FILE")
DEFAULT_FROM_EMAIL = environment.text("BCS_EMAIL_FROM", "bcs@localhost")
EMAIL_TIMEOUT = environment.number("BCS_EMAIL_TIMEOUT", 15, minimum=1)

AUTH_USER_MODEL = "network.Operator"
SESSION_ENGINE = "bcs.accounts.sessions"
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "bcs.accounts.sessions.Backend",
]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "bcs.accounts._strength.LengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "bcs.accounts._strength.GuessableValidator"},
]
AXES_FAILURE_LIMIT = 10
AXES_COOLOFF_TIME = timedelta(minutes=5)
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_RESET_ON_SUCCESS = True
AXES_ENABLE_ADMIN = False  # its pages are in English only; the users' pages have Unlock
AXES_DISABLE_ACCESS_LOG = True  # the audit log has the sign-ins
AXES_HANDLER = "bcs.accounts.lockout.Attempts"
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_USERNAME_CALLABLE = "bcs.accounts.lockout.counted_name"
AXES_CLIENT_IP_CALLABLE = "bcs.accounts.lockout.client_address"
AXES_LOCKOUT_CALLABLE = "bcs.accounts.lockout.locked_out"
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
TIME_ZONE = environment.time_zone("BCS_TIME_ZONE", "Europe/Ljubljana")

STATIC_URL = "/static/"
STATICFILES_DIRS = [
    Path(__file__).parent.parent / "phrasing/static",
    ("fonts", Path(font_source_sans_pro.__file__).parent / "files"),
]
WHITENOISE_USE_FINDERS = True  # nothing to collect, so no step to forget
WHITENOISE_MAX_AGE = 0  # names carry no hash; revalidating keeps scripts in step after an upgrade

_level = environment.choice("BCS_LOG_LEVEL", ("info", "debug", "warning", "error")).upper()
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "json": {"()": "bcs.site.logs.JsonFormatter"},
        "text": {"()": "bcs.site.logs.TextFormatter"},
    },
    "handlers": {
        "stderr": {
            "class": "logging.StreamHandler",
            "formatter": environment.choice("BCS_LOG_FORMAT", ("json", "text")),
        }
    },
    "root": {"handlers": ["stderr"], "level": "ERROR" if _level == "ERROR" else "WARNING"},
    "loggers": {
        "bcs": {"level": _level},
        "django": {"handlers": [], "level": "WARNING"},
        "django.utils.autoreload": {"level": "INFO"},  # why `runserver` restarts
        # What these would say, BCS says once, with its context.
        "django.request": {"level": "ERROR"},
        "axes": {"level": "ERROR"},
        "channels_redis.pubsub": {"level": "CRITICAL"},
    },
}
