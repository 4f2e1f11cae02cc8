"""The ASGI application. Django must be set up before the routes are imported."""

import os

import django

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "webui.settings")
django.setup(set_prefix=False)

from webui.routing import application  # noqa: E402

__all__ = ["application"]
