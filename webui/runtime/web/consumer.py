"""What the floor's socket and the API's feed share."""

from contextlib import ExitStack
from typing import Any

from channels.consumer import get_handler_name
from channels.generic.websocket import AsyncWebsocketConsumer


class SocketConsumer(AsyncWebsocketConsumer):  # type: ignore[misc]
    """A consumer that the hub feeds. Its `cleanup` is unwound however the socket ends."""

    # The hub holds one subscription for the whole process, so a socket needs no channel.
    channel_layer_alias = None

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        self.cleanup = ExitStack()
        with self.cleanup:
            await super().__call__(scope, receive, send)

    async def dispatch(self, message: dict[str, Any]) -> None:
        """Skips Channels' visit to the database thread, which each `ack` would wait for."""
        await getattr(self, get_handler_name(message))(message)
