"""Runs an order's commands again, and freezes the market at each event that bears on it.

One command can trade at several prices and elect stops, so the states between commands would not
show what an order met. The replay watches the events as the engine appends them.
"""

from collections.abc import Callable
from typing import Final, NamedTuple

from exchange.engine import unpack
from exchange.explain.told import Told
from exchange.explain.waiting import why_waiting
from exchange.explain.wording import capital, name_of
from exchange.history.history import concerned
from exchange.model import events as e
from exchange.model.commands import Command, Leg, Wait
from exchange.model.prices import reaches
from exchange.model.reasons import OPENING_REASONS, Reason
from exchange.model.terms import Broadcast, Side
from exchange.state.auctions import AnyAuction
from exchange.state.market import Market
from exchange.state.orders import AnyOrder, Order
from exchange.walkthrough.books import Frozen, freeze, with_arrival, with_parties
from exchange.walkthrough.checks import checks_of
from exchange.walkthrough.openings import cross_at
from exchange.walkthrough.past import Outline, Stretch
from exchange.walkthrough.pictures import Check, Cross, Period
from exchange.walkthrough.steps import Sight

# An opening, a halt or the stock's state bears on every order in the series.
_MARKET_WIDE: Final = ("701", "702")
_LEFTOVERS: Final = (Reason.RESPONSE_UNUSED, Reason.CONTRA_UNUSED)
# These come as an auction is allocated, and say why a response trades at a price not its own.
_REPRICINGS: Final = (
    Reason.RESPONSE_AT_NBBO,
    Reason.RESPONSE_AT_COMPLEX_BOOK,
    Reason.PRICED_FOR_LEGS,
    Reason.TAKES_NO_PART,
)


class Standing(NamedTuple):
    """The order's own state."""

    price: int | None
    place: str
    outstanding: int
    range_limit: int | None = None
    range_reference: int | None = None


class Terms(NamedTuple):
    """Those of the order's auction or exposure, as far as the viewer may know them."""

    kind: Broadcast
    side: Side
    price: int | None


class Moment(NamedTuple):
    """An event with the market as it then stood, or with no event the order as it waited."""

    seq: int
    at: int
    event: e.Event | None  # in full, whoever is looking
    books: dict[str, Frozen]
    standing: Standing | None
    legs: tuple[Leg, ...] = ()
    stock: dict[Side, int] | None = None
    period: Period | None = None
    terms: Terms | None = None
    checks: tuple[Check, ...] = ()
    cross: Cross | None = None
    waiting: tuple[Told, ...] = ()

    def is_leg(self, instrument: str) -> bool:
        return any(leg.name == instrument for leg in self.legs)


class _Watched(list[e.Event]):
    def __init__(self, watch: Callable[[e.Event], None]) -> None:
        self._watch = watch

    def append(self, event: e.Event) -> None:
        super().append(event)
        self._watch(event)


class Replay:
    """Gathers one order's moments, a stretch at a time."""

    def __init__(self, outline: Outline, sight: Sight) -> None:
        self._outline, self._sight = outline, sight
        record, trade = outline.record, outline.trade
        self.keys = frozenset({outline.key, record.twin if record else ""} - {""})
        self.member, _, series = outline.key.partition(":")
        self.instrument = series or (trade.instrument if trade else "")
        if record:
            self.member, self.instrument = record.member, record.instrument
        self._target = record.target if record else ""
        self.seq = 0
        self._market = Market()
        self._order: AnyOrder | None = None
        self._auction: AnyAuction | None = None
        self._moments: list[Moment] = []
        self._command = Command()

    def run(self, stretch: Stretch, span: range) -> list[Moment]:
        """The moments of a span. Where the order was already live, the first has no event."""
        engine = unpack(stretch.engine)
        self._market, self._order, self._auction, self._moments = engine.market, None, None, []
        record = self._outline.record
        refused = record.seq if record and record.rejected else 0
        named = {*stretch.named, *self._outline.nullified, self._outline.trade_seq, refused}
        last = max(named)
        for seq, command in enumerate(stretch.commands, stretch.start + 1):
            self.seq = seq
            live = seq >= span.start and self.live()
            if live and seq == span.start:
                self._moments.append(self._moment(None))
            if live and seq in stretch.cancelling and not isinstance(command, Wait):
                self._moments += self.waiting(resting_only=True)
            if live or (seq in named and seq >= span.start):
                self._command = command
                engine.apply(command, _Watched(self._watch))
                self._show_result()
            elif seq > last and seq >= span.start:
                break
            else:
                engine.apply(command)
        return self._moments

    def skip_to_end(self, stretch: Stretch) -> None:
        engine = unpack(stretch.engine)
        for command in stretch.commands:
            engine.apply(command)
        self._market, self._order, self._auction = engine.market, None, None
        self.seq = stretch.start + len(stretch.commands)

    def live(self) -> list[AnyOrder]:
        """The order, or each side of the quote, if it is in the market now."""
        market = self._market
        if self._outline.record:
            return [market.orders[key] for key in self.keys if key in market.orders]
        book = market.books.get(self.instrument) if self.keys else None
        sides = book.sides.values() if book else ()
        return [side.quotes[self.member] for side in sides if self.member in side.quotes]

    def waiting(self, *, resting_only: bool = False) -> list[Moment]:
        """What stands in the order's way now, if the viewer may know."""
        live = [x for x in self.live() if not resting_only or x.place in ("book", "stop")]
        if not (live and self._sight.knows(self.member)):
            return []
        told = (x for each in live for x in why_waiting(self._market, each, xray=self._sight.xray))
        return [self._moment(None)._replace(waiting=tuple(dict.fromkeys(told)))]

    def _show_result(self) -> None:
        """These events come before the change that they announce."""
        last = self._moments[-1] if self._moments else None
        announced = (e.Quoted, e.Modified, e.StateChanged)
        if last and last.seq == self.seq and isinstance(last.event, announced):
            self._moments[-1] = self._moment(last.event)

    def _watch(self, event: e.Event) -> None:
        self._follow()
        if not self._bears_on(event):
            return
        moment = self._moment(event)
        own = event.order in self.keys or self._is_refusal(event)
        seen = self._sight.see(event, sent=self._is_refusal(event)) if own else None
        if isinstance(seen, e.Accepted) or (seen and self._is_refusal(event)):
            moment = moment._replace(checks=checks_of(self._market, self._command, seen))
        elif isinstance(event, e.Allocated) and self.keys.isdisjoint(concerned(event)):
            for waiting in self.waiting(resting_only=True):
                moment = moment._replace(waiting=tuple(x for x in waiting.waiting if x.rule))
        elif event.reason in OPENING_REASONS and (seen := self._sight.see(event)):
            book = self._market.books[event.instrument]
            moment = moment._replace(cross=cross_at(book, seen, self._sight))
        self._moments.append(moment)

    def _follow(self) -> None:
        """Keeps the order and its auction, which leave the market before their last event."""
        if self._outline.record and (live := self.live()):
            self._order = live[0]
            self._auction = self._market.broadcasts.get(self._target or live[0].id, self._auction)

    def _is_refusal(self, event: e.Event) -> bool:
        record = self._outline.record
        return bool(record and record.rejected and record.seq == self.seq) and isinstance(
            event, e.Rejected
        )

    def _bears_on(self, event: e.Event) -> bool:
        if event.reason is Reason.NULLIFIED:
            return self.seq in self._outline.nullified
        if not self.keys:
            return event == (self._outline.allocation or self._outline.trade)
        if self._is_refusal(event) or not self.keys.isdisjoint(concerned(event)):
            return True
        if event.reason is Reason.CONTRA_SHARED:
            return event.order.removesuffix(".contra") in self.keys
        live = self.live()
        return bool(live) and (self._of_its_auction(event) or self._of_its_market(event, live))

    def _of_its_auction(self, event: e.Event) -> bool:
        if self._target:
            kinds = (e.BroadcastStarted, e.BroadcastEnded, e.Allocated)
            its = (event.order, event.instrument) == (self._target, self.instrument)
            return its and isinstance(event, kinds)
        if isinstance(event, e.Accepted):
            return event.kind == "response" and event.related in self.keys
        if isinstance(event, e.Cancelled) and event.reason is Reason.OWN_INTEREST:
            return event.figures.get("incoming") in self.keys
        if event.reason in _REPRICINGS:
            return any(each.id == event.order for each in self._in_auction())
        running = self._auction and self._auction.order.id in self._market.broadcasts
        if not running or event.reason in _LEFTOVERS:
            return False
        return any(each.id == event.order for each in self._in_auction())

    def _of_its_market(self, event: e.Event, live: list[AnyOrder]) -> bool:
        series = self._series()
        if isinstance(event, e.Allocated):
            prices = {share.price for share in event.shares if share.qty}
            return event.instrument == self.instrument and any(
                order.place == "book"
                and order.side == -event.side
                and any(reaches(order.side, order.book_price, price) for price in prices)
                for order in live
                if isinstance(order, Order)
            )
        if isinstance(event, e.StateChanged):
            return any(name in event.series for name in series)
        option_class = self._market.books[series[0]].option_class.name
        if isinstance(event, e.LuldChanged):
            return live[0].price is None and event.instrument == option_class
        if event.order or isinstance(event, e.Rejected) or not event.rule.startswith(_MARKET_WIDE):
            return False
        if event.reason is Reason.ROTATION_STARTED:
            series = tuple(name for name in series if self._market.books[name].state != "open")
        return bool(series) and event.instrument in (*series, option_class)

    def _series(self) -> tuple[str, ...]:
        if strategy := self._market.strategies.get(self.instrument):
            return tuple(leg.name for leg in strategy.legs if leg.name in self._market.books)
        return (self.instrument,) if self.instrument in self._market.books else ()

    def _in_auction(self) -> list[AnyOrder]:
        """The responses and the counter-side of the order's auction that are still live."""
        name = self._auction.order.id if self._auction else ""
        return [x for x in self._market.orders.values() if x.target == name] if name else []

    def _moment(self, event: e.Event | None) -> Moment:
        self._follow()
        market, order, auction = self._market, self._order, self._auction
        also = self._in_auction()
        if order and order.place == "broadcast" and order.kind != "agency":
            also.append(order)
        figures = event.figures if isinstance(event, e.BroadcastEnded) else {}
        if arrival := market.orders.get(str(figures.get("arrival", ""))):
            also.append(arrival)
        strategy = market.strategies.get(self.instrument)
        names = (*self._series(), *([strategy.name] if strategy else ()))
        whose = order.id if order else self._outline.key
        books = {name: with_parties(freeze(market, name, also, whose), auction) for name in names}
        if arrival:
            books = {name: with_arrival(book, arrival.id) for name, book in books.items()}
        moment = Moment(self.seq, market.now, event, books, self._standing())
        if strategy:
            moment = moment._replace(
                legs=strategy.legs, stock=dict(strategy.book.option_class.stock)
            )
        if auction:
            moment = moment._replace(terms=self._terms(auction))
            if auction.order.id in market.broadcasts:
                title = capital(name_of(auction.kind))
                period = Period(title, auction.started_at, auction.ends_at, market.now)
                moment = moment._replace(period=period)
        return moment

    def _terms(self, auction: AnyAuction) -> Terms:
        hide = () if self._sight.knows(auction.order.member) else getattr(auction, "hide", ())
        side = 0 if "side" in hide else auction.side
        return Terms(auction.kind, side, None if "price" in hide else auction.price)

    def _standing(self) -> Standing | None:
        order = self._order
        if order is None:
            outstanding = sum(side.outstanding for side in self.live())
            return Standing(None, "book", outstanding) if outstanding else None
        if not isinstance(order, Order):
            return Standing(order.own_price, order.place, order.outstanding)
        limits = (order.range_limit, order.range_reference)
        return Standing(order.price, order.place, order.outstanding, *limits)
