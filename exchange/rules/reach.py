"""What an incoming order can reach: here, away, and among the responses."""

from collections.abc import Mapping

from exchange.model.prices import Lot, reaches, tighter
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
    if guarantee and reaches(side, limit, guarantee.price):
        queues.setdefault(guarantee.price, [])

    left, levels, most_levels = order.open, 0, most_price_levels(market, order)
    guaranteed = guarantee.qty if guarantee else 0
    for price in sorted(queues, key=lambda price: side * price):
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
