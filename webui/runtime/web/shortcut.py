"""Writes a frame straight to an idle socket.

Daphne queues each frame and asks the loop to call back, which costs more than the write itself.
That is most of the time that a large class waits for an order to show.
"""

import struct
from typing import Any, Final

SCOPE_KEY: Final = "ise_sandbox.try_send"
_WHOLE_TEXT: Final = 0x81


def try_send(protocol: Any, text: str) -> bool:
    """Does nothing, and says so, unless the socket is open and has nothing queued."""
    transport = protocol.transport
    # A transport that is not the one we know counts as busy, so it takes the ordinary way.
    queued = getattr(transport, "dataBuffer", True) or getattr(transport, "_tempDataLen", True)
    if queued or protocol.state != protocol.STATE_OPEN:
        return False
    payload = text.encode()
    frame = _header(len(payload)) + payload
    sent = transport.writeSomeData(frame)
    # After an error, the ordinary way meets it again and closes the connection properly.
    if rest := frame[sent if isinstance(sent, int) else 0 :]:
        transport.write(rest)
    return True


def _header(length: int) -> bytes:
    """RFC 6455, section 5.2, with no mask."""
    if length < 126:
        return struct.pack("!BB", _WHOLE_TEXT, length)
    if length < 2**16:
        return struct.pack("!BBH", _WHOLE_TEXT, 126, length)
    return struct.pack("!BBQ", _WHOLE_TEXT, 127, length)
