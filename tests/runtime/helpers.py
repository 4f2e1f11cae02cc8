"""Queries and small tools that the runtime's tests share."""

import time

from webui.runtime.storage.journal import journal_lines


def eventually(probe, seconds=60):
    """Waits for a true result, and gives it."""
    ends = time.monotonic() + seconds
    while not (result := probe()):
        assert time.monotonic() < ends, "it never happened"
        time.sleep(0.02)
    return result


def added(seat):
    """The journal's lines since the room was made."""
    return journal_lines(seat.room_id)[seat.room.start :]


def open_orders(scene, viewer):
    return {name: order.open for name, order in scene.market.orders.items()}


def market_time(scene, viewer):
    return scene.market.now


def members(scene, viewer):
    return set(scene.market.members)


def viewer_rights(scene, viewer):
    return viewer.role, viewer.member, viewer.xray
