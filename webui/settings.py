"""Django's settings. docs/deployment.md describes the environment variables."""

import math
import os
from typing import Any

import django_stubs_ext

from webui import environment, folders, limits

django_stubs_ext.monkeypatch()

DATA_DIR = folders.data_folder()
REDIS_URL = environment.redis_url()
# The address that people use when a proxy stands in front, such as https://sandbox.example.com.
PUBLIC_URL = environment.public_url()
# What `demo` or `web` listens on, so that a page can tell whether other machines can reach it.
LISTEN_HOST = os.environ.get("ISE_SANDBOX_HOST", "127.0.0.1")

DEBUG = False
SECRET_KEY = os.environ.get("SECRET_KEY") or folders.stored_secret_key(DATA_DIR)


def hosts_for(listen_host: str) -> list[str]:
    """The host names to answer to, when no PUBLIC_URL says."""
    if listen_host in ("127.0.0.1", "localhost", "::1"):
        # Naming them keeps out a web page that points a name of its own at this machine.
        return [".localhost", "127.0.0.1", "[::1]"]
    # On an office network a laptop goes by names that it cannot know.
    return ["*"]


if PUBLIC_URL:
    # The machine's own names are for a health check that does not go through the proxy.
    ALLOWED_HOSTS = [environment.host_of(PUBLIC_URL), *hosts_for("localhost")]
    CSRF_TRUSTED_ORIGINS = [PUBLIC_URL]
else:
    ALLOWED_HOSTS = hosts_for(LISTEN_HOST)
ALLOWED_HOSTS += environment.allowed_hosts()

if PUBLIC_URL.startswith("https://"):
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^health/$"]
    SECURE_HSTS_SECONDS = 365 * 86_400
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
else:
    # Over plain HTTP, browsers ignore this header and complain of it in the console.
    SECURE_CROSS_ORIGIN_OPENER_POLICY = None

INSTALLED_APPS = [
    "webui.commands",  # first, so that its runserver and runworker are the ones found
    "channels",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "ninja",
    "webui.rooms",
    "webui.runtime",
    "webui.base",
    "webui.floor",
    "webui.auctions",
    "webui.spreads",
    "webui.desks",
    "webui.parameters",
    "webui.operations",
    "webui.rulebook",
    "webui.compare",
    "webui.whatif",
    "webui.classroom",
    "webui.course",
    "webui.workbench",
    "webui.walkthrough",
    "webui.api",
    "webui.chains",
]

MIDDLEWARE = [
    "webui.rooms.middleware.GuardMiddleware",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "webui.rooms.order_ids.as_typed_middleware",
]

ROOT_URLCONF = "webui.urls"
ASGI_APPLICATION = "webui.asgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [folders.ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "webui.rooms.access.seat_context",
            ],
        },
    },
]

STATIC_URL = "/static/"
STATICFILES_DIRS = [folders.ASSETS / "static"]
WHITENOISE_USE_FINDERS = True
# Browsers ask each time whether a file has changed, so an upgrade shows at once.
WHITENOISE_MAX_AGE = 0

_database = environment.database() or {"ENGINE": "sqlite3", "NAME": DATA_DIR / "rooms.db"}
if _database["ENGINE"].endswith("sqlite3"):
    _database["ENGINE"] = "webui.database.sqlite3"
    # FULL makes a commit outlive a power cut. On macOS it does not flush the drive's own cache,
    # which checkpoints then must. IMMEDIATE makes writers queue instead of failing.
    _pragmas: tuple[str, ...] = ("journal_mode=WAL", "synchronous=FULL", "checkpoint_fullfsync=ON")
    # Without a limit, the log keeps the greatest size that it ever had.
    _pragmas += (f"journal_size_limit={8 * 2**20}",)
    _database["OPTIONS"] = {
        "init_command": "; ".join(f"PRAGMA {pragma}" for pragma in _pragmas),
        "transaction_mode": "IMMEDIATE",
        "timeout": 10,
    }
else:
    _database["ENGINE"] = "webui.database.postgresql"
    # There may be far more threads than PostgreSQL allows connections.
    _database.setdefault("OPTIONS", {})["pool"] = {"min_size": 1, "max_size": 20, "timeout": 5}
DATABASES = {"default": _database}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

_layer: dict[str, Any] = {"capacity": limits.QUEUED_MESSAGES}
if REDIS_URL:
    # redis-py's own defaults time an idle reader out at 5 s, and stop at 100 connections.
    _host = {"address": REDIS_URL, "socket_timeout": 15, "max_connections": 2000}
    _layer |= {"hosts": [_host], "prefix": "ise-sandbox", "expiry": 30}
    _backend = "webui.runtime.redis_layer.AtMostOnceLayer"
    CACHES = {
        "default": {"BACKEND": "django.core.cache.backends.redis.RedisCache", "LOCATION": REDIS_URL}
    }
else:
    # When a message expires, as after sleep, this layer drops the queue that its reader waits on.
    # Requests carry deadlines of their own.
    _layer["expiry"] = math.inf
    _backend = "channels.layers.InMemoryChannelLayer"
    CACHES = {"default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache"}}
CHANNEL_LAYERS = {"default": {"BACKEND": _backend, "CONFIG": _layer}}

LOGIN_URL = "rooms:sign-in"
LOGIN_REDIRECT_URL = LOGOUT_REDIRECT_URL = "/"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
# Cookies ignore the port, so the default name would clash with any other local Django site.
SESSION_COOKIE_NAME = "ise_sandbox_session"
SESSION_COOKIE_AGE = 90 * 86_400
CSRF_FAILURE_VIEW = "webui.rooms.middleware.csrf_failure"
# Uploads stay in memory, where each of many would otherwise take an open file.
DATA_UPLOAD_MAX_MEMORY_SIZE = FILE_UPLOAD_MAX_MEMORY_SIZE = limits.REQUEST_BYTES
DATA_UPLOAD_MAX_NUMBER_FILES = limits.FILES_PER_REQUEST
DATA_UPLOAD_MAX_NUMBER_FIELDS = limits.FIELDS_PER_REQUEST

USE_I18N = False
TIME_ZONE = "UTC"

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {"django": {"level": "ERROR"}, "webui": {"level": "INFO"}},
}
