"""Django's settings. docs/deployment.md describes the environment variables."""

import os
from typing import Any
from urllib.parse import urlsplit

import dj_database_url
import django_stubs_ext

from webui import folders, limits

django_stubs_ext.monkeypatch()

DATA_DIR = folders.data_folder()
REDIS_URL = os.environ.get("REDIS_URL", "")
# The address that people use when a proxy stands in front, such as https://sandbox.example.com.
PUBLIC_URL = os.environ.get("PUBLIC_URL", "").rstrip("/")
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
    ALLOWED_HOSTS = [urlsplit(PUBLIC_URL).hostname or ""]
    CSRF_TRUSTED_ORIGINS = [PUBLIC_URL]
else:
    ALLOWED_HOSTS = hosts_for(LISTEN_HOST)
ALLOWED_HOSTS += os.environ.get("ALLOWED_HOSTS", "").replace(",", " ").split()

if PUBLIC_URL.startswith("https://"):
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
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
    "webui.classroom",
    "webui.course",
    "webui.workbench",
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

_database: dict[str, Any] = {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "rooms.db"}
_database.update(dj_database_url.config() if os.environ.get("DATABASE_URL") else {})
if _database["ENGINE"].endswith("sqlite3"):
    # FULL makes a commit outlive a power cut. IMMEDIATE makes writers queue instead of failing.
    _database["OPTIONS"] = {
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
        "transaction_mode": "IMMEDIATE",
        "timeout": 10,
    }
    _database["CONN_MAX_AGE"] = None
else:
    # There may be far more threads than PostgreSQL allows connections.
    _database.setdefault("OPTIONS", {})["pool"] = {"min_size": 1, "max_size": 20, "timeout": 5}
    _database["CONN_HEALTH_CHECKS"] = True
DATABASES = {"default": _database}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

_layer: dict[str, Any] = {"capacity": limits.QUEUED_MESSAGES, "expiry": 30}
if REDIS_URL:
    # redis-py's own defaults time an idle reader out at 5 s, and stop at 100 connections.
    _host = {"address": REDIS_URL, "socket_timeout": 15, "max_connections": 2000}
    _layer |= {"hosts": [_host], "prefix": "ise-sandbox"}
    _backend = "channels_redis.core.RedisChannelLayer"
    CACHES = {
        "default": {"BACKEND": "django.core.cache.backends.redis.RedisCache", "LOCATION": REDIS_URL}
    }
else:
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
DATA_UPLOAD_MAX_MEMORY_SIZE = limits.REQUEST_BYTES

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
