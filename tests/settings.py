import atexit
import os
import shutil
import tempfile

from bcs.paths import RESOURCES
from bcs.translations import compile_catalogues

os.environ["BCS_DATA_DIR"] = tempfile.mkdtemp(prefix="bcs-tests-")
atexit.register(shutil.rmtree, os.environ["BCS_DATA_DIR"], ignore_errors=True)
compile_catalogues(RESOURCES / "locale")

from bcs.site.settings import *  # noqa: E402, F403

ALLOWED_HOSTS = ["testserver", "localhost"]
BCS_WRITE_SECONDS = 120  # a busy machine is no failure
BCS_PROVIDER_SECONDS = 120
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # or each test client would list every static file
if not DATABASE_URL:  # noqa: F405
    # pytest-django takes only Django's own backend for SQLite, and would name a file.
    DATABASES["default"]["TEST"] = {"NAME": ":memory:"}  # noqa: F405
