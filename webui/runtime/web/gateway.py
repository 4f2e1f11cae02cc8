"""What stands between daphne and the application."""

import asyncio
import logging
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from typing import IO, Any, Final
from urllib.parse import urlsplit

from django.conf import settings
from django.core.exceptions import RequestAborted
from django.core.handlers.asgi import ASGIHandler
from django.core.signals import request_started
from django.http import HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.http.request import split_domain_port, validate_host

from webui.errors import Refusal
from webui.runtime.web.link import link

log = logging.getLogger(__name__)

Application = Callable[[Any, Any, Any], Awaitable[None]]

# The key, in a request's scope, of a function that closes its connection.
CUT_OFF: Final = "ise_sandbox.cut_off"
# A view holds its thread while it waits for the worker.
_THREADS: Final = 200


class Pages(ASGIHandler):
    """Runs a whole request in one visit to a thread that lasts.

    Django's own way, a new thread for each request and a visit for each middleware,
    costs more than most views here do.
    """

    def __init__(self) -> None:
        self.load_middleware(is_async=False)
        self._threads = ThreadPoolExecutor(_THREADS, "view")

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        try:
            body = await self.read_body(receive)
        except RequestAborted:
            return
        with body:
            response = await asyncio.wrap_future(self._threads.submit(self._respond, scope, body))
        try:
            await self.send_response(response, send)
        except Exception as error:
            # It is too late for an error page, but a browser notices a broken connection.
            log.warning(
                "%s was cut off: %s", scope["path"], error, exc_info=not isinstance(error, Refusal)
            )
            scope[CUT_OFF]()

    def _respond(self, scope: Any, body: IO[bytes]) -> HttpResponseBase:
        request_started.send(sender=type(self), scope=scope)
        request, failure = self.create_request(scope, body)
        response = self.get_response(request) if request else failure
        assert response is not None
        try:
            if not isinstance(response, StreamingHttpResponse) or response.is_async:
                return response
            # Daphne would hold all of it in memory anyway.
            whole = HttpResponse(response.getvalue(), status=response.status_code)
            whole.headers, whole.cookies = response.headers, response.cookies
            return whole
        finally:
            response.close()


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
