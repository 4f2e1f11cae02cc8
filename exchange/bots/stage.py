"""Helpers for a situation's script: clearing a series, relative prices, and the bots' orders."""

from collections import Counter
from collections.abc import Iterator
from typing import Final

from exchange.bots.context import BotContext
from exchange.bots.members import cmms, is_bot
from exchange.bots.script import Pause, Script
from exchange.bots.values import nearest_tick
from exchange.model.commands import (
    NO_FLAGS,
    AwayQuote,
    Cancel,
    Command,
    EnterOrder,
    EnterQuote,
    Flags,
    Respond,
)
from exchange.model.prices import Lot, dollars, price_of, round_passive, tick_of
from exchange.model.reasons import Reason
from exchange.model.terms import BUY, SELL, Capacity, Side
from exchange.state.book import Book
from exchange.state.orders import AnyOrder, Order

_LONGEST_SETTLING: Final = 30  # pauses, while what was already running in a series ends


class Stage:
    """The series that a situation plays in, with builders for its commands."""

    def __init__(self, context: BotContext, book: Book) -> None:
        self.context = context
        self.market = context.market
        self.book = book
        self.series = book.name
        self.option_class = book.option_class
        self.instruments = {book.name}
        # What puts the room back as it was, which is sent even if the situation is ended early.
        self.put_back: list[Command] = []
        self.followed = ""  # the order whose walkthrough is offered
        self.strategy = ""
        self._middle = nearest_tick(book.option_class.category, context.values.fair(book))
        self._holds: list[tuple[str, ...]] = [
            ("series", book.name),
            ("spreads", book.option_class.name),
        ]

    @property
    def makers(self) -> list[str]:
        """The bots' two CMMs."""
        return cmms(self.market, self.option_class)

    @property
    def exchange(self) -> str:
        return self.context.values.exchanges(self.book)[0]

    def beside(self, book: Book) -> "Stage":
        """A second series for the same situation."""
        other = Stage(self.context, book)
        self.instruments.add(book.name)
        self.keep_bots_off("series", book.name)
        return other

    def recentred(self) -> "Stage":
        """The same series, priced around what it is worth now."""
        return Stage(self.context, self.book)

    def keep_bots_off(self, *what: str) -> None:
        self._holds.append(what)

    def renew_holds(self, ms: int) -> None:
        for what in self._holds:
            self.context.hold(ms, *what)

    def price(self, increments: int) -> int:
        """The price that is this many increments above the series' value."""
        return price_of(self.option_class.category, max(1, self._middle + increments))

    def shown(self, increments: int) -> str:
        """`price`, as a caption writes it."""
        return dollars(self.price(increments))

    def increments_to(self, price: int) -> int:
        """The inverse of `price`, rounding up."""
        category = self.option_class.category
        return tick_of(category, round_passive(category, SELL, price)) - self._middle

    def clear(self) -> Script:
        """Empties the series of all but people's own orders, once what is running has ended."""
        book = self.book
        for _ in range(_LONGEST_SETTLING):
            for order in _orders_in(self.context, book):
                live = order.id in self.market.orders and order.place != "broadcast"
                if live and is_bot(order.member):
                    yield Cancel(order.id)
            if not _running(self.context, book):
                break
            yield Pause(200)
        for member in list(book.sides[BUY].quotes | book.sides[SELL].quotes):
            yield EnterQuote(member, book.name, None, None, automated=True)
        for exchange in list(book.sides[BUY].away | book.sides[SELL].away):
            yield AwayQuote(exchange, book.name, None, None)

    def quote(self, member: str, qty: int, bid: int, offer: int) -> EnterQuote:
        """A quote whose prices are given in increments from the series' value."""
        lots = Lot(qty, self.price(bid)), Lot(qty, self.price(offer))
        return EnterQuote(member, self.series, *lots, automated=True)

    def away(self, qty: int, bid: int, offer: int) -> AwayQuote:
        lots = Lot(qty, self.price(bid)), Lot(qty, self.price(offer))
        return AwayQuote(self.exchange, self.series, *lots)

    def order(
        self,
        side: Side,
        qty: int,
        price: int | None,
        capacity: Capacity = "customer",
        flags: Flags = NO_FLAGS,
    ) -> EnterOrder:
        return self.context.order(side, qty, self.series, price, capacity, flags)

    def follow(self, order: EnterOrder) -> EnterOrder:
        """Makes this the order that the story follows."""
        self.followed = order.id
        return order

    def respond(
        self, member: str, target: str, qty: int, price: int, capacity: Capacity | None = None
    ) -> Respond:
        return Respond(self.context.new_id(), member, target, qty, price, capacity)

    def tidy_up(self) -> Iterator[Command]:
        while self.put_back:
            yield self.put_back.pop(0)

    def traded_with(self, order: str) -> dict[str, int]:
        """How many contracts each member, or other exchange, has traded with an order or a leg."""
        history, found = self.context.session.history, Counter[str]()
        for fill in history.fills(order):
            if logged := history.trade(fill.trade):
                taker, maker = logged.event.taker, logged.event.maker
                found[maker.member if taker.order == order.split(":")[0] else taker.member] += (
                    fill.qty
                )
            else:
                found[fill.exchange] += fill.qty
        return dict(found)

    def prices_of(self, order: str) -> list[Lot]:
        return [fill.lot for fill in self.context.session.history.fills(order)]

    def ended_by(self, order: str) -> str:
        """The rule that rejected an order or cancelled any of it, if one did."""
        record = self.context.session.history.order(order)
        return record.rule if record else ""

    def just(self, reason: Reason) -> bool:
        """Whether the latest command had an event for this reason."""
        last = self.context.session.history.last
        return last is not None and any(event.reason is reason for event in last.events)

    def is_broadcast(self, target: str) -> bool:
        return target in self.market.broadcasts

    def time_left(self, target: str, until: int | None = None) -> int:
        """The time until a broadcast ends, or until it has run for `until` if that is sooner."""
        if (broadcast := self.market.broadcasts.get(target)) is None:
            return 0
        end = broadcast.ends_at if until is None else broadcast.started_at + until
        return max(0, min(end, broadcast.ends_at) - self.market.now)


def has_persons_order(context: BotContext, book: Book) -> bool:
    """Whether a person has an order in the series, which a situation might trade with."""
    return any(not is_bot(order.member) for order in _orders_in(context, book))


def _orders_in(context: BotContext, book: Book) -> list[AnyOrder]:
    return [
        order
        for order in context.market.orders.values()
        if (
            order.book is book
            if isinstance(order, Order)
            else book.name in order.strategy.book.series
        )
    ]


def _running(context: BotContext, book: Book) -> bool:
    return any(
        order.status != "resting" and order.place != "stop" for order in _orders_in(context, book)
    )
