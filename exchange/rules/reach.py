"""What an incoming order can reach: here, away, and among the responses."""

from bisect import bisect_right
from collections.abc import Mapping
from itertools import accumulate

from exchange import budget
from exchange.model.prices import Lot, reaches, tighter
from exchange.state.book import BookSide
from exchange.state.market import Market
from exchange.state.orders import Order


def is_passive(order: Order) -> bool:
    """Whether it is sure to reach nothing here or away, which spares most orders the long path."""
    side, price = order.side, order.price
    contra = order.book.sides[-side]
    if price is None or contra.contingent:
        return False
    best = contra.nbbo_price()
    return best is None or side * price < side * best


def away_quotes(market: Market, order: Order) -> list[tuple[str, Lot]]:
    """Best price first, then by name, without those that the order is already routed to."""
    budget.spend(len(market.routes) // 8)
    sent = {
        (route.exchange, route.price)
        for route in market.routes
        if route.order is order and not route.orphaned
    }
    quotes = order.book.sides[-order.side].away.items()
    return sorted(
        ((exchange, lot) for exchange, lot in quotes if (exchange, lot.price) not in sent),
        key=lambda quote: (order.side * quote[1].price, quote[0]),
    )


def away_price(market: Market, order: Order) -> int | None:
    """The away price that protects this order."""
    if order.flags.iso:
        return None
    if not order.routed:
        return order.book.sides[-order.side].away_best
    quotes = away_quotes(market, order)
    return quotes[0][1].price if quotes else None


def own_limit(order: Order) -> int | None:
    """The stricter of its price and its trade range."""
    return tighter(order.side, order.price, order.range_limit)


def limit_here(market: Market, order: Order) -> int | None:
    return tighter(order.side, own_limit(order), away_price(market, order))


def reachable_away(market: Market, order: Order) -> int | None:
    away = away_price(market, order)
    return away if away is not None and reaches(order.side, own_limit(order), away) else None


def contingent_for(order: Order) -> list[Order]:
    """The contra all-or-none and minimum quantity orders that it does not pass over, by time."""
    side, sides = order.side, order.book.sides
    same = sides[side].nbbo_price()
    budget.spend(len(sides[-side].contingent))
    return sorted(
        (
            resting
            for resting in sides[-side].contingent
            if resting.price is not None and reaches(-side, same, resting.price)
        ),
        key=lambda resting: resting.sequence,
    )


def counts_as(order: Order, price: int) -> int:
    """A response priced through the order's side of the NBBO counts as priced at it."""
    return tighter(-order.side, price, order.book.sides[order.side].nbbo_price()) or price


def guards_own_interest(market: Market, order: Order) -> bool:
    """Whether anti-internalization, Rule 804.03, applies to it."""
    return order.capacity == "mm" and "protections" not in market.before


def most_price_levels(market: Market, order: Order) -> int | None:
    """Old Rule 714(b)(1), which applied only with no away quote on the contra side."""
    if "protections" in market.before and not order.book.sides[-order.side].away:
        return order.book.values.price_levels
    return None


def next_price(order: Order, responses: Mapping[Order, int] | None = None) -> int | None:
    """The best price on offer to the order here, with its member's own and its Guarantee."""
    side = order.side
    contra = order.book.sides[-side]
    best = contra.bbo_price()
    if not (contra.contingent or responses or order.guarantee):
        return best
    prices = [best, *(price for response, price in (responses or {}).items() if response.open)]
    prices += [each.price for each in contingent_for(order) if each.needed <= order.open]
    prices.append(order.guarantee and order.guarantee.price)
    ranks = [side * price for price in prices if price is not None]
    return side * min(ranks) if ranks else None


def price_to_beat(order: Order) -> int | None:
    """What another exchange must better for the order to be routed there."""
    guaranteed = order.guarantee.price if order.guarantee else None
    return tighter(order.side, order.book.sides[-order.side].bbo_price(), guaranteed)


def can_trade_here(market: Market, order: Order) -> bool:
    price = next_price(order)
    return price is not None and reaches(order.side, limit_here(market, order), price)


def fillable(market: Market, order: Order) -> int:
    """How much of the order the book would fill now."""
    return fillable_within(market, order, limit_here(market, order))


def fillable_within(
    market: Market,
    order: Order,
    limit: int | None,
    responses: Mapping[Order, int] | None = None,
    *,
    spare_directed: bool = False,
) -> int:
    """How much of the order `matching.take` would fill, given the same arguments."""
    side, contra = order.side, order.book.sides[-order.side]
    own = order.member if guards_own_interest(market, order) else None
    directed, guarantee = order.flags.directed, order.guarantee

    # Each price's interest, in the order in which it trades.
    queues: dict[int, list[Order]] = {}
    for level in contra.depth():
        if not reaches(side, limit, level.price):
            break
        queues[level.price] = list(level.orders)
    others = [(each, each.price) for each in (*contingent_for(order), contra.legging) if each]
    for resting, price in (*(responses or {}).items(), *others):
        if price is not None and reaches(side, limit, price):
            queues.setdefault(price, []).append(resting)
    budget.spend(len(queues))
    if guarantee and reaches(side, limit, guarantee.price):
        queues.setdefault(guarantee.price, [])

    left, levels, most_levels = order.open, 0, most_price_levels(market, order)
    guaranteed = guarantee.qty if guarantee else 0
    for price in sorted(queues, key=lambda price: side * price):
        budget.spend(1 + len(queues[price]))
        before, queue, spared = left, queues[price], spare_directed and price == limit
        if directed:
            queue, last = directed_apart(directed, queue)
            queue += () if spared else last
        for resting in queue:
            if resting.needed <= left and (resting.member != own or resting.parent):
                qty = min(left, resting.open)
                left -= qty
                guaranteed -= qty if resting.member == directed else 0
        if guarantee and price == guarantee.price and not spared:
            left -= min(left, max(0, guaranteed))
        levels += left < before
        if not left or levels == most_levels:
            break
    return order.open - left


def directed_apart(directed: str, interest: list[Order]) -> tuple[list[Order], list[Order]]:
    """Rule 811(e)(1): the others' interest, and the Directed Market Maker's by time."""
    last = [each for each in interest if each.member == directed]
    last.sort(key=lambda each: each.sequence)
    return [each for each in interest if each.member != directed], last


def first_fillable(market: Market, side: BookSide) -> Order | None:
    """The oldest of a side's all-or-none and minimum quantity orders that the book can fill."""
    budget.spend(2 * len(side.contingent))
    contra = next(iter(side.contingent)).book.sides[-side.side]
    prices = (contra.bbo_price(), *(each.price for each in contra.contingent))
    contra_ranks = [side.side * price for price in prices if price is not None]
    if not contra_ranks:
        return None
    # Mostly they rest away from the market, and meet nothing.
    best = side.side * min(contra_ranks)
    waiting = [order for order in side.contingent if reaches(side.side, order.price, best)]
    if not waiting:
        return None
    waiting.sort(key=lambda order: order.sequence)
    limits = [limit_here(market, order) for order in waiting]
    ranks = [side.side * limit for limit in limits if limit is not None]
    queue = _Queue(waiting[0], side.side * max(ranks) if len(ranks) == len(limits) else None)
    for order, limit in zip(waiting, limits, strict=True):
        if queue.size(limit) < order.needed:
            continue
        # A Directed Order meets the same interest, but in another order.
        filled = (
            fillable(market, order) if order.flags.directed else queue.fill(market, order, limit)
        )
        if filled >= order.needed:
            return order
    return None


class _Queue:
    """The interest that an order's side of a book meets up to a limit, in the order of trading.

    `fill` gives what `fillable` does, for many resting orders at the cost of one sort.
    """

    def __init__(self, order: Order, limit: int | None) -> None:
        self._side = side = order.side
        contra = order.book.sides[-side]
        ranked: list[tuple[int, Order]] = []
        for level in contra.depth():
            if not reaches(side, limit, level.price):
                break
            ranked += [(side * level.price, resting) for resting in level.orders]
        for resting in (*contingent_for(order), contra.legging):
            if resting and resting.price is not None and reaches(side, limit, resting.price):
                ranked.append((side * resting.price, resting))
        budget.spend(len(ranked))
        ranked.sort(key=lambda each: each[0])
        self._ranks = [rank for rank, _ in ranked]
        self._orders = [resting for _, resting in ranked]
        self._sizes = [0, *accumulate(resting.open for resting in self._orders)]
        # From each place on, the least that anything there needs. With less, the rest is no use.
        self._least = [*accumulate((each.needed for each in reversed(self._orders)), min)][::-1]
        self._filled: dict[tuple[int, int, str | None], int] = {}

    def size(self, limit: int | None) -> int:
        return self._sizes[self._within(limit)]

    def fill(self, market: Market, order: Order, limit: int | None) -> int:
        own = order.member if guards_own_interest(market, order) else None
        terms = (order.open, self._within(limit), own)
        if terms not in self._filled:
            self._filled[terms] = self._walk(*terms, most_price_levels(market, order))
        return self._filled[terms]

    def _within(self, limit: int | None) -> int:
        return len(self._ranks) if limit is None else bisect_right(self._ranks, self._side * limit)

    def _walk(self, qty: int, places: int, own: str | None, most_levels: int | None) -> int:
        left, levels, last_rank, place = qty, 0, None, 0
        for place in range(places):
            resting, rank = self._orders[place], self._ranks[place]
            if (
                not left
                or left < self._least[place]
                or (levels == most_levels and rank != last_rank)
            ):
                break
            if resting.needed <= left and (resting.member != own or resting.parent):
                left -= min(left, resting.open)
                levels, last_rank = levels + (rank != last_rank), rank
        budget.spend(place // 2)
        return qty - left
