"""A rotation waits exactly while it must, and each opening is the twin's."""

from collections.abc import Sequence
from typing import Final

from exchange.model import events as e
from exchange.model.commands import Command, Rotate, SetState, SetStockHalt, Wait
from exchange.model.prices import increment
from exchange.model.reasons import Reason
from exchange.model.terms import BUY, SELL, Side
from exchange.simulation import opening_twin as twin
from exchange.simulation.audit.breach import require
from exchange.simulation.audit.prices import away_best
from exchange.state.book import Book
from exchange.state.market import Market

WAITS: Final = "a rotation waits exactly while it lacks something"
HALTED_STOCK: Final = "no series is open while its stock is halted"
AS_THE_TWIN: Final = "each opening and imbalance is the twin's"
_NO_OFFER: Final = 10**9
# After one of these the books are no longer as they were before the command.
_CHANGES: Final = (e.Traded, e.Cancelled, e.Rested, e.AwayFilled)


def check_rotations(market: Market) -> None:
    for book in market.books.values():
        is_open, rotation = book.state == "open", book.rotation
        require(not (is_open and book.option_class.stock_halted), HALTED_STOCK, book.name)
        if rotation:
            ready = _ready(market, book, market.now >= rotation.delay_ends_at)
            sent = len(rotation.messages)
            holds = not is_open and sent <= 3 and ready == bool(sent) == bool(rotation.timer)
            require(holds, WAITS, f"{book.name}: ready is {ready}, with {sent} messages")


class OpeningForecast:
    """The books as a command finds them, for one that adds nothing to them."""

    def __init__(self, market: Market, command: Command) -> None:
        self._by_staff = isinstance(command, SetState)
        self._books: dict[str, tuple[twin.Snapshot, int]] = {}
        if isinstance(command, Rotate | SetState | SetStockHalt | Wait):
            for name, book in market.books.items():
                if book.state != "open" and (book.rotation or not isinstance(command, Wait)):
                    sent = len(book.rotation.messages) if book.rotation else 0
                    self._books[name] = _snapshot(book), sent

    def check(self, market: Market, events: Sequence[e.Event]) -> None:
        for event in events:
            if isinstance(event, _CHANGES):
                break
            if isinstance(event, e.Imbalance) and event.instrument in self._books:
                book, _ = self._books[event.instrument]
                self._books[event.instrument] = book, event.number
                _check_message(book, event)
            elif isinstance(event, e.StateChanged) and event.state == "open":
                for name in self._books.keys() & event.series[:1]:
                    self._check_opening(name, events)
        if events and isinstance(last := events[-1], e.Imbalance):
            _check_message(_snapshot(market.books[last.instrument]), last)

    def _check_opening(self, name: str, events: Sequence[e.Event]) -> None:
        book, sent = self._books[name]
        expected = twin.at_once(book) if self._by_staff else twin.rotation_step(book, sent)
        trades = [x for x in events if isinstance(x, e.Traded) and x.instrument == name]
        trades = [x for x in trades if x.reason is Reason.OPENING_TRADE]
        prices: set[int | None] = {x.price for x in trades}
        for price in prices or {None}:
            got = twin.Outcome(True, price, sum(x.qty for x in trades))
            require(got == expected, AS_THE_TWIN, f"{name}: expected {expected}, got {got}")


def _check_message(book: twin.Snapshot, message: e.Imbalance) -> None:
    expected = twin.rotation_step(book, message.number - 1)
    got = twin.Outcome(False, message.price, message.paired, message.side * message.qty)
    require(got == expected, AS_THE_TWIN, f"{message.instrument}: expected {expected}, got {got}")


def _valid_quotes(book: Book) -> dict[str, tuple[int, int]]:
    bids, offers = book.sides[BUY].quotes, book.sides[SELL].quotes
    both = {x: (bids[x].price or 0, offers[x].price or 0) for x in bids if x in offers}
    return {name: x for name, x in both.items() if x[1] - x[0] <= book.values.opening_width}


def _ready(market: Market, book: Book, delay_is_over: bool) -> bool:
    option_class, quoting = book.option_class, _valid_quotes(book)
    bid, offer = _away(book)
    if option_class.stock_halted or bid > offer:
        return False
    if "protections" in market.before:
        return option_class.pmm in quoting or book.backup_pmm in quoting
    enough = option_class.pmm in quoting or len(quoting) >= (1 if delay_is_over else 2)
    return enough and option_class.luld == "normal"


def _away(book: Book) -> tuple[int, int]:
    return away_best(book, BUY) or 0, away_best(book, SELL) or _NO_OFFER


def _snapshot(book: Book) -> twin.Snapshot:
    def interest(side: Side) -> list[tuple[int, int | None]]:
        return [(each.open, each.price) for each in book.sides[side].resting() if not each.minimum]

    bids, offers, away, room = interest(BUY), interest(SELL), _away(book), book.values.opening_range
    seen = [limit for _, limit in bids + offers if limit] + [x for x in away if 0 < x < _NO_OFFER]
    span = range(max(1, min(seen, default=1) - room), max(seen, default=1) + room + 11)
    prices = [x for x in span if not x % increment(book.option_class.category, x)]
    return twin.Snapshot(bids, offers, prices, [*_valid_quotes(book).values()], away, room)
