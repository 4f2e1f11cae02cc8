"""The lines that make a scenario a lesson.

Its answers are expectations, so running the file shows whether it still agrees with the engine.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Final, Literal, NamedTuple

from msgspec import Struct

from exchange.history.records import Fill
from exchange.model.commands import Command
from exchange.model.prices import dollars
from exchange.model.terms import BUY, SELL, Side
from exchange.scenario.grammar import Aside, Expectation, Line
from exchange.state.book import BookSide

if TYPE_CHECKING:
    from exchange.scenario.session import Session

Prose = Literal[
    "lesson", "unit", "about", "id", "takeaway", "step", "say", "principle", "assumption",
    "teach", "predict", "task", "case", "unscored", "hint", "explain",
]  # fmt: skip
Verdict = Literal["right", "wrong", "choice", "goal"]
Listing = Literal["path", "reveal", "hide", "picture", "cite"]


class Text(Aside, frozen=True):
    kind: Prose
    text: str


class Look(Aside, frozen=True):
    panel: str
    instruments: tuple[str, ...] = ()


class You(Aside, frozen=True):
    member: str


class Staff(Aside, frozen=True):
    """The trainee is the exchange's staff, until the next `you`."""


class Names(Aside, frozen=True):
    kind: Listing
    names: tuple[str, ...]


class Span(NamedTuple):
    """The figures from `low` to `high`. Prices are cents."""

    low: int
    high: int
    by: int
    is_price: bool

    def show(self, value: int) -> str:
        return dollars(value) if self.is_price else str(value)

    @property
    def values(self) -> range:
        return range(self.low, self.high + 1, self.by)


class Vary(Aside, frozen=True):
    """Words of a step that may be replaced: by one of `rows`, or else moved along `span`."""

    written: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...] = ()
    span: Span | None = None


class Drag(Aside, frozen=True):
    order: str
    span: Span


class View(Aside, frozen=True):
    xray: bool


class Then(Aside, frozen=True):
    """Ends a task's model solution. What follows is played after the trainee's attempt too."""


class Claim(Expectation, frozen=True):
    """A choice or a goal: words for the trainee, and the expectations that they stand for."""

    verdict: Verdict
    text: str
    expectations: tuple[Expectation, ...]

    def holds(self, session: Session) -> bool:
        return all(session.check(each).met for each in self.expectations)

    def observe(self, session: Session) -> tuple[bool, str]:
        checks = [session.check(each) for each in self.expectations]
        holds = all(check.met for check in checks)
        met = self.verdict == "choice" or holds != (self.verdict == "wrong")
        return met, "; ".join(check.got for check in checks)


class TermList(Aside, frozen=True):
    """The terms in which an attempt must match the model solution, or may differ from it."""

    kind: Literal["must", "allow"]
    names: tuple[str, ...]


class Attempt(Aside, frozen=True):
    """Another right solution, or a wrong one. Reading a whole file fills in `lines` and `task`."""

    kind: Literal["also", "mistake"]
    text: str = ""
    lines: tuple[tuple[int, Line], ...] = ()
    task: Task | None = None

    @property
    def commands(self) -> list[Command]:
        return [line for _, line in self.lines if isinstance(line, Command)]


class Task(Struct, frozen=True):
    """All that marking needs to know of a task."""

    prompt: str
    solution: tuple[Command, ...]
    then: tuple[Command, ...]
    goals: tuple[Claim, ...]
    must: tuple[str, ...]
    allow: tuple[str, ...]
    attempts: tuple[Attempt, ...]


class Measure(NamedTuple):
    """A figure that a trainee can be asked for. None is "there is no such price"."""

    of_series: bool  # or else of an order
    is_price: bool
    take: Callable[[Session, str], int | None]


def _fills(session: Session, key: str) -> list[Fill]:
    owner, colon, leg = key.partition(":")
    record = session.history.order(owner)
    of_quotes = colon and not (record and record.instrument not in session.market.books)
    return list(session.history.fills(f"{owner.upper()}:{leg}" if of_quotes else key))


def _last_price(session: Session, key: str) -> int | None:
    fills = _fills(session, key)
    return fills[-1].price if fills else None


def _open(session: Session, order_id: str) -> int:
    order = session.market.orders.get(order_id)
    return order.outstanding if order else 0


def _cancelled(session: Session, order_id: str) -> int:
    record = session.history.order(order_id)
    return record.cancelled if record else 0


def _routed(session: Session, order_id: str) -> int:
    return sum(lot.qty for lots in session.routed(order_id).values() for lot in lots)


_OF_A_SIDE: Final[dict[str, tuple[bool, Callable[[BookSide], int | None]]]] = {
    "{}": (True, lambda side: side.bbo_price()),
    "{}-size": (False, lambda side: best.qty if (best := side.bbo()) else 0),
    "national-{}": (True, lambda side: side.nbbo_price()),
    "legging-{}": (True, lambda side: side.legging.price if side.legging else None),
    "legging-{}-size": (False, lambda side: side.legging.open if side.legging else 0),
}


def _of_side(side: Side, is_price: bool, take: Callable[[BookSide], int | None]) -> Measure:
    def of_series(session: Session, series: str) -> int | None:
        book = session.market.books.get(series)
        return take(book.sides[side]) if book else None

    return Measure(True, is_price, of_series)


MEASURES: Final = {
    "filled": Measure(False, False, lambda *of: sum(fill.qty for fill in _fills(*of))),
    "price": Measure(False, True, _last_price),
    "open": Measure(False, False, _open),
    "cancelled": Measure(False, False, _cancelled),
    "routed": Measure(False, False, _routed),
    **{
        pattern.format(word): _of_side(side, *how)
        for pattern, how in _OF_A_SIDE.items()
        for word, side in (("bid", BUY), ("offer", SELL))
    },
}


class Answer(Expectation, frozen=True):
    """The figure that a question asks for. `stated` is what the author says it is, if anything."""

    measure: str
    subject: str
    stated: str = ""

    def show(self, value: int | None) -> str:
        if value is None:
            return "none"
        return dollars(value) if MEASURES[self.measure].is_price else str(value)

    def figure(self, session: Session) -> str:
        return self.show(MEASURES[self.measure].take(session, self.subject))

    def observe(self, session: Session) -> tuple[bool, str]:
        got = self.figure(session)
        return self.stated in ("", got), got
