"""Timers, in order of due time and then of creation."""

from __future__ import annotations

from typing import NamedTuple

from sortedcontainers import SortedDict

from exchange.state.auctions import Auction, ComplexAuction, Route
from exchange.state.complex_book import ComplexBook
from exchange.state.orders import Order
from exchange.state.rotation import Rotation

# An order's timer is its Posting Period or a Directed Order's hold; a complex book's is its next
# evaluation for legging orders; a rotation's is its opening delay or an imbalance period.
Subject = Auction | ComplexAuction | Route | Order | ComplexBook | Rotation


class Timer(NamedTuple):
    due: int
    number: int


class Timers:
    __slots__ = ("_created", "_pending")

    def __init__(self) -> None:
        self._pending: SortedDict[Timer, Subject] = SortedDict()
        self._created = 0

    def start(self, due: int, subject: Subject) -> Timer:
        self._created += 1
        timer = Timer(due, self._created)
        self._pending[timer] = subject
        return timer

    def stop(self, timer: Timer | None) -> None:
        if timer is not None:
            self._pending.pop(timer, None)

    @property
    def next_due(self) -> int | None:
        return self._pending.peekitem(0)[0].due if self._pending else None

    def pop(self) -> tuple[Timer, Subject]:
        return self._pending.popitem(0)
