"""Works out with the twin, before a command runs, who should get what."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import takewhile
from typing import Final, NamedTuple

from exchange.model import events as e
from exchange.model.commands import Command, EnterOrder, Wait
from exchange.model.terms import Side
from exchange.simulation import twin
from exchange.simulation.audit.breach import require
from exchange.simulation.audit.crosses import legs_net
from exchange.simulation.audit.prices import away_best, best, national_best
from exchange.state.auctions import AnyAuction, Auction, ComplexAuction
from exchange.state.book import Book
from exchange.state.market import Market
from exchange.state.orders import Order

AS_THE_TWIN: Final = "each allocation is the twin's"


class BookForecast(NamedTuple):
    order: EnterOrder
    levels: dict[int, list[twin.Interest]]
    national: int | None
    entitled: twin.Entitled | None

    def check(self, events: Sequence[e.Event]) -> None:
        """Compares the trades with the forecast, until the order rests, routes or waits."""
        order = self.order
        fills = _fills(order.id, takewhile(lambda x: not isinstance(x, _PAUSES), events))
        left, worst = order.qty, best(order.side, *(price for _, price in fills))
        for price in sorted({*self.levels, *(p for _, p in fills)}, key=lambda p: order.side * p):
            if worst is None or order.side * price > order.side * worst:
                return
            level = self.levels.get(price, [])
            entitled = self.entitled if price == self.national else None
            expected = twin.at_one_price(left, level, entitled, order.qty)
            got = Counter({each.name: fills[each.name, price] for each in level})
            require(got == expected, AS_THE_TWIN, f"at {price} expected {expected}, got {+got}")
            left -= sum(qty for (_, at), qty in fills.items() if at == price)


class AuctionForecast(NamedTuple):
    agency: str
    expected: twin.Fills

    def check(self, events: Sequence[e.Event]) -> None:
        """Compares the trades with the forecast, unless another timer fired first."""
        if events and isinstance(events[0], e.BroadcastEnded) and events[0].order == self.agency:
            got = _fills(self.agency, events)
            require(got == self.expected, AS_THE_TWIN, f"expected {self.expected}, got {got}")


_PAUSES: Final = (e.Rested, e.Routed, e.BroadcastStarted)


def foresee(market: Market, command: Command) -> BookForecast | AuctionForecast | None:
    if isinstance(command, EnterOrder) and command.instrument in market.books:
        return _on_the_book(market, command)
    if isinstance(command, Wait) and market.broadcasts:
        first = min(market.broadcasts.values(), key=lambda each: each.ends_at)
        if first.ends_at <= market.now + command.ms:
            if isinstance(first, Auction):
                return _in_an_auction(first)
            return _on_a_strategy(market, first)
    return None


def _on_the_book(market: Market, order: EnterOrder) -> BookForecast | None:
    book, flags = market.books[order.instrument], order.flags
    half = book.sides[-order.side]
    own = any(each.member == order.member and each.capacity == "mm" for each in half.resting())
    if own or book.auctions or book.exposures or flags.stop or flags.directed:
        return None
    if (flags.aon or flags.fok or flags.minqty) and (half.contingent or half.legging):
        return None
    national = national_best(book, -order.side)
    # In a Posting Period a quote stands at another price than its own.
    quoting = {name: each.id for name, each in half.quotes.items() if each.book_price == national}
    pmm = book.backup_pmm or book.option_class.pmm
    entitled = None
    if flags.prefer in quoting:
        entitled = twin.Entitled(quoting[flags.prefer], preferred=True, pmm=flags.prefer == pmm)
    elif pmm in quoting:
        entitled = twin.Entitled(quoting[pmm], preferred=False, pmm=True)
    levels = {
        price: [_interest(each, price) for each in level.orders]
        for price, level in half.levels.items()
    }
    return BookForecast(order, levels, national, entitled)


def _in_an_auction(auction: Auction) -> AuctionForecast | None:
    agency, book = auction.order, auction.order.book
    side, away = agency.side, away_best(book, -agency.side)
    through_away = away is not None and side * auction.price > side * away
    if (through_away and auction.kind != "pim") or book.sides[-side].legging:
        return None
    interest = _auction_interest(auction, book, side)
    if auction.kind == "block":
        return AuctionForecast(agency.id, twin.block(side, agency.open, auction.price, interest))
    return _crossed(auction, interest)


def _on_a_strategy(market: Market, auction: ComplexAuction) -> AuctionForecast | None:
    """The plain case only: two legs 1:1 with nothing away, and all interest inside their market."""
    agency, side, contra = auction.order, auction.side, auction.contra
    strategy, sign = agency.strategy, agency.strategy.sign
    bid, offer = (legs_net(market, strategy.name, each) for each in (1, -1))
    if contra is None or bid is None or offer is None:
        return None
    legs = [half for name in strategy.book.series for half in market.books[name].sides.values()]
    if [abs(leg.ratio) for leg in strategy.legs] != [1, 1] or any(x.away for x in legs):
        return None
    if any(x.legging for x in legs):
        return None
    own_side = strategy.book.sides[agency.side].values()
    floor = best(side, *(sign * each.price for each in own_side if each.price is not None))
    interest = []
    others = (*auction.responses, *strategy.book.sides[-agency.side].values(), contra)
    for each in sorted(others, key=lambda each: each.sequence):
        if each.price is None:
            return None
        price = best(side, sign * each.price, floor if each.kind == "response" else None) or 0
        if not bid < price < offer:
            return None
        if each.open and each is not contra:
            customer = each.capacity == "customer"
            interest.append(twin.Interest(each.id, price, each.open, 0, customer))
    return _crossed(auction, interest)


def _crossed(auction: AnyAuction, interest: list[twin.Interest]) -> AuctionForecast | None:
    agency, side = auction.order, auction.side
    if auction.kind not in ("pim", "facilitate") or auction.contra is None:
        return None
    match_to = None
    if auction.match:
        match_to = -side * 10**9 if auction.match_limit is None else auction.match_limit
    price, facilitation = auction.contra.own_price or 0, auction.kind == "facilitate"
    fills = twin.cross(side, agency.open, price, interest, match_to, facilitation, auction.share)
    names = {twin.COUNTER_SIDE: auction.contra.id}
    return AuctionForecast(
        agency.id, Counter({(names.get(name, name), at): n for (name, at), n in fills.items()})
    )


def _auction_interest(auction: Auction, book: Book, side: Side) -> list[twin.Interest]:
    """A response priced through its own side of the NBBO counts as priced there."""
    floor = national_best(book, side)
    priced = [(each, best(side, each.price, floor) or 0) for each in auction.responses]
    levels = book.sides[-side].levels
    priced += [(each, price) for price, level in levels.items() for each in level.orders]
    priced.sort(key=lambda pair: pair[0].sequence)
    return [_interest(each, price) for each, price in priced]


def _interest(order: Order, price: int) -> twin.Interest:
    shown = order.open if order.kind == "response" else order.shown
    return twin.Interest(order.id, price, shown, order.open - shown, order.capacity == "customer")


def _fills(taker: str, events: Iterable[e.Event]) -> twin.Fills:
    fills: twin.Fills = Counter()
    maker = ""
    for event in events:
        if isinstance(event, e.Traded) and event.taker.order == taker:
            maker = event.maker.order
            if event.taker.kind != "complex":
                fills[maker, event.price] += event.qty
        elif isinstance(event, e.ComplexFilled) and event.order == taker:
            fills[maker, event.price] += event.qty
    return fills
