import socket
from types import SimpleNamespace

import pytest
from twisted.internet.tcp import Connection
from twisted.internet.testing import MemoryReactor
from websockets.protocol import Protocol, Side

from webui.runtime.web.shortcut import try_send


@pytest.fixture
def line():
    """Twisted's real transport on a real socket, and the far end."""
    near, far = socket.socketpair()
    with near, far:
        transport = Connection(near, None, MemoryReactor())
        transport.connected = True
        far.setblocking(False)
        yield SimpleNamespace(transport=transport, state=3, STATE_OPEN=3), far


def received(protocol, far):
    reader = Protocol(Side.CLIENT, max_size=None)
    while True:
        try:
            reader.receive_data(far.recv(1 << 20))
        except BlockingIOError:
            if protocol.transport not in protocol.transport.reactor.writers:
                return [frame.data.decode() for frame in reader.events_received()]
            protocol.transport.doWrite()


@pytest.mark.parametrize("length", [0, 125, 126, 65_535, 65_536])
def test_a_frame_of_each_size_is_written_at_once(line, length):
    protocol, far = line
    text = "é" * (length // 2) + "x" * (length % 2)
    assert try_send(protocol, text)
    assert not protocol.transport.reactor.writers
    assert received(protocol, far) == [text]


def test_what_does_not_fit_is_queued_and_nothing_overtakes_it(line):
    protocol, far = line
    assert try_send(protocol, long := "x" * 3_000_000)
    assert not try_send(protocol, "next")
    assert received(protocol, far) == [long]
    assert try_send(protocol, "next")


def test_a_closing_socket_takes_the_ordinary_way(line):
    protocol, far = line
    protocol.state = 2
    assert not try_send(protocol, "late")
    assert received(protocol, far) == []
