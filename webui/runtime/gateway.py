"""What stands between daphne and the application."""

import asyncio
import warnings
from collections.abc import Awaitable, Callable
from typing import Any
from urllib.parse import urlsplit

from asgiref.sync import sync_to_async
from django.conf import settings
from django.core.handlers.asgi import ASGIHandler
from django.http import HttpRequest, HttpResponseBase
from django.http.request import split_domain_port, validate_host

from webui.runtime.link import link

Application = Callable[[Any, Any, Any], Awaitable[None]]

# Static files and downloads are small enough to be read whole.
warnings.filterwarnings("ignore", "StreamingHttpResponse must consume synchronous iterators")


class Pages(ASGIHandler):
    """Runs middleware and view in one visit to a thread, where Django would make a dozen."""

    def __init__(self) -> None:
        self.load_middleware(is_async=False)

    async def get_response_async(self, request: HttpRequest) -> HttpResponseBase:
        return await sync_to_async(self.get_response)(request)


def gateway(pages: Application, sockets: Application) -> Application:
    async def application(scope: Any, receive: Any, send: Any) -> None:
        link.attach(asyncio.get_running_loop())
        if scope["type"] == "http":
            await pages(scope, receive, send)
        elif scope["type"] == "websocket":
            await (sockets if _same_origin(scope) else refuse_socket)(scope, receive, send)

    return application


async def refuse_socket(scope: Any, receive: Any, send: Any) -> None:
    await receive()
    await send({"type": "websocket.close"})


def _same_origin(scope: Any) -> bool:
    """Channels' own check trusts any origin once any host is allowed, as on an office network."""
    headers = {name: value.decode("latin-1").lower() for name, value in scope["headers"]}
    host, origin = headers.get(b"host", ""), headers.get(b"origin")
    if not validate_host(split_domain_port(host)[0], settings.ALLOWED_HOSTS):
        return False
    # A browser always sends an origin. A script has nobody else's cookies to misuse.
    if origin is None or origin == settings.PUBLIC_URL.lower():
        return True
    try:
        return bool(urlsplit(origin).netloc == host)
    except ValueError:
        return False
