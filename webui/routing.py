"""The sockets' routes, beside the pages of `urls`."""

from typing import Any

from channels.auth import AuthMiddlewareStack
from channels.routing import URLRouter
from django.urls import path, re_path

from webui.api.feed import feed_socket
from webui.runtime.gateway import Pages, gateway, refuse_socket
from webui.runtime.sockets import room_socket

websocket_routes: dict[str, Any] = {
    "rooms/<slug:room>/socket/": room_socket,
    "api/v1/rooms/<slug:room>/feed": feed_socket,
}

_fallback: Any = refuse_socket
_router = URLRouter(
    [*(path(route, app) for route, app in websocket_routes.items()), re_path("", _fallback)]
)
application = gateway(Pages(), AuthMiddlewareStack(_router))
