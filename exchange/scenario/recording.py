"""Turns what happened into a scenario file, with expectations filled in."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Final

from exchange.model import events as e
from exchange.model.clock import time_of_day
from exchange.model.commands import Command, SetDefault, Wait
from exchange.model.parameters import PARAMETERS
from exchange.model.prices import Lot
from exchange.model.reasons import OPENING_REASONS, Reason
from exchange.model.terms import BUY, SELL, SIDES
from exchange.scenario import expectations as x
from exchange.scenario.grammar import Expectation
from exchange.scenario.language import write
from exchange.scenario.session import Session
from exchange.scenario.text import LONGEST

# Told how much of how much is done. It may raise, to end a run that has gone on too long.
Progress = Callable[[int, int], None]

_OUTCOMES: Final = (e.Cancelled, e.Routed, e.AwayFilled, e.ComplexFilled, e.BroadcastStarted)
# Prices on one line of fills, which keeps it within the longest line.
_MOST_LOTS: Final = 150


def unwatched(done: int, total: int) -> None:
    """A progress callback that does nothing."""


def comment(text: str) -> str:
    return f"# {' '.join(text.split())}"


def condensed(commands: Iterable[Command]) -> list[Command]:
    """The same run in fewer lines: waits are joined, and defaults that change nothing left out."""
    kept: list[Command] = []
    pinned: set[tuple[str, str]] = set()
    for command in commands:
        if isinstance(command, SetDefault):
            key = (command.category, command.name)
            if key not in pinned and PARAMETERS[command.name].defaults[key[0]] == command.value:
                continue
            pinned.add(key)
        last = kept[-1] if kept else None
        if isinstance(command, Wait) and isinstance(last, Wait) and last.ms + command.ms <= LONGEST:
            kept[-1] = Wait(last.ms + command.ms)
        else:
            kept.append(command)
    return kept


def record(commands: Sequence[Command], title: str, progress: Progress = unwatched) -> str:
    """Each command with its outcome, and then the state of the market at the end."""
    session, lines = Session(), [comment(title)]
    commands = condensed(commands)
    for done, command in enumerate(commands):
        progress(done, len(commands))
        events = session.run(command)
        lines.append(write(command))
        lines += map(write, dict.fromkeys(_outcomes(session, events)))
    if closing := [write(expectation) for expectation in _standing(session)]:
        lines += ["", comment(f"The market at {time_of_day(session.market.now)}"), *closing]
    return "\n".join(lines) + "\n"


def outcome_of(session: Session, order_id: str) -> list[Expectation]:
    """Expectations that state everything that has become of an order."""
    found: list[Expectation] = [*fills_of(session, order_id)]
    record = session.history.order(order_id)
    strategy = session.market.strategies.get(record.instrument) if record else None
    if record and record.filled and strategy:
        for leg in strategy.legs:
            found += fills_of(session, order_id, leg.name)
    found += (x.ExpectRouted(order_id, *sent) for sent in sorted(session.routed(order_id).items()))
    return [*found, x.ExpectStatus(order_id, *session.status(order_id))]


def fills_of(session: Session, owner: str, leg: str = "") -> Iterator[Expectation]:
    lots = x.by_price(fill.lot for fill in session.history.fills(f"{owner}:{leg}".rstrip(":")))
    if len(lots) <= _MOST_LOTS:
        yield x.ExpectFills(owner.lower(), leg, lots)


def _outcomes(session: Session, events: list[e.Event]) -> Iterator[Expectation]:
    touched: list[str] = []
    rotating: dict[str, e.Imbalance | None] = {}  # each series' latest message
    for event in events:
        if isinstance(event, e.Rejected):
            yield x.ExpectAnswer(False, event.rule)
        elif isinstance(event, e.Violation):
            yield x.ExpectViolation(event.member, event.rule)
        elif isinstance(event, e.Traded):
            touched += (event.taker.order, event.maker.order)
        elif isinstance(event, _OUTCOMES):
            touched.append(event.order)
        elif isinstance(event, e.Imbalance):
            rotating[event.instrument] = event
        elif event.reason in OPENING_REASONS and event.reason is not Reason.OPENING_PRICE:
            rotating.setdefault(event.instrument, None)
    for series, message in rotating.items():
        if message:
            yield x.ExpectImbalance.of(message)
        yield x.ExpectRotation.of(session, series)
        if not session.market.books[series].rotation:
            yield x.ExpectState(series, session.market.books[series].state)
    for order_id in dict.fromkeys(touched):
        member, _, series = order_id.partition(":")
        if series:
            yield from _quote_fills(session, member, series)
        elif session.history.order(order_id):
            yield from outcome_of(session, order_id)


def _quote_fills(session: Session, member: str, series: str) -> Iterator[Expectation]:
    """Expectations of quotes' fills.

    As running totals, they are stated while few, and at the end.
    """
    fills = session.history.fills(f"{member}:{series}")
    if 0 < len(list(zip(range(6), fills, strict=False))) < 6:
        yield from fills_of(session, member, series)


def _standing(session: Session) -> Iterator[Expectation]:
    market = session.market
    for order_id in market.orders:
        if session.history.order(order_id):
            yield x.ExpectStatus(order_id, *session.status(order_id))
    for member, series in session.history.positions():
        if next(session.history.fills(f"{member}:{series}"), None):
            yield from fills_of(session, member, series)
    for name, option_class in market.classes.items():
        if option_class.luld != "normal":
            yield x.ExpectState(name, option_class.luld)
    for name, book in market.books.items():
        if book.state == "halted":
            yield x.ExpectState(name, book.state)
        if book.rotation:
            yield x.ExpectRotation.of(session, name)
        if any(best := [book.sides[side].bbo() for side in SIDES]):
            yield x.ExpectBbo(name, *best)
        for side in SIDES:
            if legging := book.sides[side].legging:
                yield x.ExpectLegging(name, side, Lot(legging.open, legging.price or 0))
    for name, strategy in market.strategies.items():
        if strategy.bbo(BUY) or strategy.bbo(SELL):
            yield x.ExpectBbo(name, strategy.bbo(BUY), strategy.bbo(SELL))
