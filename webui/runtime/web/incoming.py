"""Takes requests in, and refuses an oversized body before it is stored or parsed.

Daphne would hold the whole of any body, and parse it on the event loop, before Django saw it.
"""

import asyncio
from typing import Any, Final

from daphne.http_protocol import HTTPFactory, WebRequest
from django.http import HttpResponse

from webui import limits
from webui.rooms.middleware import plain_refusal, too_large

# A browser reads no answer until it has sent everything, so the rest is read and thrown away.
_LINGER_SECONDS: Final = 30
_FULL: Final = "The server has all the live connections that it can hold. Try again in a moment."


class Request(WebRequest):  # type: ignore[misc]
    """A request on a `connections.Connection`."""

    def __init__(self, *args: Any) -> None:
        super().__init__(*args, parsePOSTFormSubmission=False)
        self._connection = self.channel.transport
        self._connection.note_busy()
        self._received = 0
        self._refused = False

    def gotLength(self, length: int | None) -> None:
        if (length or 0) > limits.REQUEST_BYTES:
            # Twisted would go on to ask for the body.
            self.requestHeaders.removeHeader(b"expect")
            self._refuse(too_large(self._path()))
        elif self._wants_websocket() and not self._admit_websocket():
            self._refuse(plain_refusal(self._path(), _FULL, 503))
        else:
            super().gotLength(length)

    def handleContentChunk(self, data: bytes) -> None:
        if self._refused:
            return
        self._received += len(data)
        if self._received > limits.REQUEST_BYTES:
            self.content.close()
            self._refuse(too_large(self._path()))
        else:
            super().handleContentChunk(data)

    def requestReceived(self, command: bytes, path: bytes, version: bytes) -> None:
        if self._refused:
            return
        if self.requestHeaders.hasHeader(b"transfer-encoding"):
            # Django takes an upload with no length for an empty one.
            self.requestHeaders.removeHeader(b"transfer-encoding")
            self.requestHeaders.setRawHeaders(b"content-length", [b"%d" % self._received])
        super().requestReceived(command, path, version)

    def finish(self) -> None:
        # First, since finishing can start the connection's next request.
        self._connection.note_idle()
        super().finish()

    def _path(self) -> str:
        # The request is told its path only after its body.
        return str(self.channel._path.decode("latin-1"))

    def _wants_websocket(self) -> bool:
        return bool(self.requestHeaders.getRawHeaders(b"upgrade", [b""])[0].lower() == b"websocket")

    def _admit_websocket(self) -> bool:
        return bool(self._connection.server.admit_websocket(self._connection))

    def _refuse(self, response: HttpResponse) -> None:
        self._refused = True
        response["Content-Length"] = len(response.content)
        response["Connection"] = "close"
        status = f"HTTP/1.1 {response.status_code} {response.reason_phrase}\r\n"
        self._connection.write(status.encode() + response.serialize())
        self._connection.loseWriteConnection()
        asyncio.get_running_loop().call_later(_LINGER_SECONDS, self._connection.abortConnection)


class Factory(HTTPFactory):  # type: ignore[misc]
    def buildProtocol(self, addr: Any) -> Any:
        protocol = super().buildProtocol(addr)
        protocol.requestFactory = Request
        return protocol
