"""`bench whatif`: walkthroughs and sweeps in a long room, and what they cost others' orders."""

import threading
import time
from argparse import Namespace
from collections.abc import Callable, Iterator
from itertools import count, islice
from statistics import median
from typing import Final, TypeVar

from django.core.management import call_command
from django.urls import reverse

from exchange.bots import HOME_MEMBER, HOME_SERIES
from exchange.history import History, OrderRecord
from webui.benchmarks.processes import Sandbox
from webui.benchmarks.room import busy_market
from webui.benchmarks.visitor import Visitor
from webui.rooms.access import new_guest
from webui.rooms.models import Seat
from webui.runtime.storage import loading
from webui.runtime.web import lifecycle

T = TypeVar("T")
_PLACES: Final = (0.02, 0.25, 0.5, 0.75, 0.98)
_SWEEP: Final = "vary=qty&low=1&high=200"
_ORDER_GAP_SECONDS: Final = 0.05


def main(options: Namespace) -> int:
    call_command("migrate", verbosity=0)
    _measure(*_long_room(options.commands))
    return 0


def _long_room(commands: int) -> tuple[Seat, list[str]]:
    script = islice(busy_market(), commands)
    seat = lifecycle.create_room(
        new_guest("Instructor"), "Long", script, paused=True, member=HOME_MEMBER
    )
    return seat, list(_chosen(loading.open_timeline(seat.room_id).session.history))


def _measure(seat: Seat, orders: list[str]) -> None:
    print(f"{seat.room.start:,} commands; {len(orders)} orders, of three kinds, from five places")
    with Sandbox("demo") as server:
        visitor = Visitor.in_seat(seat, server.url)

        def timed(route: str, order: str, query: str = "") -> float:
            started = time.perf_counter()
            answer = visitor.request(f"{reverse(route, args=[seat.room_id, order])}?{query}")
            if answer.status != 200:
                raise RuntimeError(f"{route} of {order} gave {answer.status}: {answer.text[:200]}")
            return time.perf_counter() - started

        def report(name: str, route: str, query: str = "") -> None:
            with_orders = _Orders(visitor)
            taken = with_orders.during(lambda: [timed(route, order, query) for order in orders])
            print(
                f"{name}: median {median(taken):.2f} s, slowest {max(taken):.2f} s; {with_orders}"
            )

        visitor.request(f"/api/v1/rooms/{seat.room_id}")
        first = timed("walkthrough:order", orders[0]), timed("whatif:sweep", orders[0], _SWEEP)
        print(f"first after the start: walkthrough {first[0]:.2f} s, sweep {first[1]:.2f} s")
        (alone := _Orders(visitor)).during(lambda: time.sleep(2))
        print(f"nothing else running: {alone}")
        report("walkthrough", "walkthrough:order")
        report("side by side", "whatif:sides", "qty=60")
        report("sweep of 200 sizes", "whatif:sweep", _SWEEP)


def _chosen(history: History) -> Iterator[str]:
    """From each place: an order that traded, one that rested without trading, and a spread."""
    kinds: tuple[Callable[[OrderRecord], bool], ...] = (
        lambda x: x.kind == "order" and x.instrument == HOME_SERIES and x.filled == x.qty,
        lambda x: x.kind == "order" and x.instrument == HOME_SERIES and not x.filled,
        lambda x: x.kind == "complex",
    )
    records = [record for record in history.orders() if not record.rejected]
    for place in _PLACES:
        for kind in kinds:
            yield from islice((x.id for x in records[int(place * len(records)) :] if kind(x)), 1)


class _Orders:
    """Sends orders to the same room from another thread, and times their answers."""

    _ids = count(1)

    def __init__(self, visitor: Visitor) -> None:
        self._visitor, self._done = visitor, threading.Event()
        self._taken: list[float] = []

    def during(self, work: Callable[[], T]) -> T:
        (sender := threading.Thread(target=self._send)).start()
        try:
            return work()
        finally:
            self._done.set()
            sender.join()

    def _send(self) -> None:
        while not self._done.wait(_ORDER_GAP_SECONDS):
            line = f"order bench{next(self._ids)} {HOME_MEMBER} buy 1 {HOME_SERIES} 0.01 ioc"
            started = time.perf_counter()
            answer = self._visitor.request(
                f"/api/v1/rooms/{self._visitor.room}/commands", data={"text": line}
            )
            if answer.status == 200:
                self._taken.append(1000 * (time.perf_counter() - started))

    def __str__(self) -> str:
        if not self._taken:
            return "no order was answered meanwhile"
        middle, most = median(self._taken), max(self._taken)
        return (
            f"{len(self._taken)} orders took {middle:.0f} ms at the median, {most:.0f} ms at most"
        )
