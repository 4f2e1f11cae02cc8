"""The sockets' routes, beside the pages of `urls`."""

from typing import Any

from channels.auth import AuthMiddlewareStack
from channels.routing import URLRouter
from django.urls import path, re_path

from webui.api.feed import FeedConsumer
from webui.runtime.web.gateway import Pages, gateway, refuse_socket
from webui.runtime.web.sockets import RoomConsumer

websocket_routes: dict[str, Any] = {
    "rooms/<slug:room>/socket/": RoomConsumer.as_asgi(),
    "api/v1/rooms/<slug:room>/feed": FeedConsumer.as_asgi(),
}

_fallback: Any = refuse_socket
_router = URLRouter(
    [*(path(route, app) for route, app in websocket_routes.items()), re_path("", _fallback)]
)
application = gateway(Pages(), AuthMiddlewareStack(_router))
