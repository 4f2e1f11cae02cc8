"""Rule 701: what a rotation waits for, and whether the series can open."""

from typing import Final, Literal, NamedTuple

from exchange.model.prices import reaches
from exchange.model.reasons import Figures, Reason, Why, why
from exchange.model.terms import BUY, SELL, SIDES
from exchange.rules.opening.price import (
    Bounds,
    InterestAt,
    Opening,
    away_quote,
    best_price,
    interest_at,
    potential_price,
    valid_price,
)
from exchange.state.book import Book
from exchange.state.market import Market
from exchange.state.orders import Order
from exchange.state.rotation import Rotation

MOST_MESSAGES: Final = 3

NeedName = Literal["stock", "luld", "away", "quotes"]


class ValidQuote(NamedTuple):
    member: str
    bid: int
    offer: int


class Need(NamedTuple):
    name: NeedName
    unmet: Why | None


class OpeningRange(NamedTuple):
    """The best valid or away prices, the lower first, and the range that they give."""

    bid: int
    offer: int
    low: int
    high: int

    @property
    def bounds(self) -> Bounds:
        return Bounds(self.low, self.high)


class Open(NamedTuple):
    """The series opens, with a trade if there is a price."""

    cause: Why
    opening: Opening | None
    forced_within: OpeningRange | None = None


class Message(NamedTuple):
    """The series stays as it is, and its imbalance is published."""

    interest: InterestAt
    range: OpeningRange
    figures: Figures


def valid_quotes(book: Book) -> list[ValidQuote]:
    offers, found = book.sides[SELL].quotes, []
    for member, bid in book.sides[BUY].quotes.items():
        offer = offers.get(member)
        if offer and offer.price and bid.price:
            found.append(ValidQuote(member, bid.price, offer.price))
    return [quote for quote in found if quote.offer - quote.bid <= book.values.opening_width]


def needs(market: Market, book: Book, rotation: Rotation) -> list[Need]:
    """All that the rotation needs under the room's filings, each with why it is not met."""
    option_class, (bid, offer) = book.option_class, away_quote(book)

    def need(name: NeedName, unmet: bool, **figures: int | str | None) -> Need:
        return Need(name, why(Reason.ROTATION_WAITING, need=name, **figures) if unmet else None)

    found = [need("stock", option_class.stock_halted)]
    if "protections" not in market.before:
        luld = need("luld", option_class.luld != "normal", state=option_class.luld)
        found.append(Need("luld", luld.unmet and luld.unmet.citing(Reason.LULD_NO_OPENING.rule)))
    crossed = bid is not None and offer is not None and bid > offer
    found.append(need("away", crossed, bid=bid, offer=offer))
    return [*found, Need("quotes", _quotes_wanting(market, book, rotation))]


def opening_range(book: Book) -> OpeningRange | None:
    """None while there is no valid quote."""
    if not (quotes := valid_quotes(book)):
        return None
    bid, offer = _best_of(quotes).within(away_quote(book))
    assert bid is not None and offer is not None
    bid, offer = sorted((bid, offer))
    room = book.values.opening_range
    return OpeningRange(bid, offer, max(0, bid - room), offer + room)


def decide(book: Book, messages: int) -> Open | Message:
    """Steps 2 to 5, for a rotation that has all it needs and has sent so many messages."""
    potential, away, reached = potential_price(book), away_quote(book), _away_reached(book)
    if potential is None and reached is None:
        return Open(why(Reason.OPENS_WITH_NO_TRADE), None)
    quotes, within = _best_of(valid_quotes(book)), opening_range(book)
    assert within is not None
    ends: Figures = {"low": within.low, "high": within.high}

    if potential is None:
        obstacle = "reaches"
    elif not messages and not quotes.holds(potential.price):
        obstacle = "quotes"
    elif not away.holds(potential.price):
        obstacle = "away"
    elif not messages:
        at_once = why(
            Reason.OPENS_AT_ONCE, price=potential.price, bid=quotes.low, offer=quotes.high
        )
        return Open(at_once, potential)
    elif not within.bounds.holds(potential.price):
        obstacle = "range"
    elif potential.unfilled:
        obstacle = "unfilled"
    else:
        return Open(why(Reason.OPENS_IN_RANGE, price=potential.price, **ends), potential)

    if messages == MOST_MESSAGES:
        opening = best_price(book, within.bounds.within(away))
        forced = why(Reason.OPENING_FORCED, traded=int(opening is not None), **ends)
        return Open(forced, opening, within)
    price = _nearest_in(book, within, potential.price) if potential else reached
    assert price is not None
    figures: Figures = {
        "obstacle": obstacle,
        "potential": potential and potential.price,
        "unfilled": potential and potential.unfilled,
        "bid": quotes.low,
        "offer": quotes.high,
    }
    return Message(interest_at(book, [price])[0], within, figures)


def beyond_range(order: Order, within: OpeningRange) -> Why | None:
    """Why a forced opening cancels what is left of this order or quote side."""
    far_end = within.high if order.side == BUY else within.low
    if order.minimum or not reaches(order.side, order.price, far_end + order.side):
        return None
    return why(Reason.BEYOND_OPENING_RANGE, price=order.price, far_end=far_end)


def _quotes_wanting(market: Market, book: Book, rotation: Rotation) -> Why | None:
    quoting, widest = [quote.member for quote in valid_quotes(book)], book.values.opening_width
    if book.acting_pmm in quoting:
        return None
    if "protections" in market.before:
        return why(Reason.ROTATION_AWAITS_PMM, widest=widest)
    delayed = market.now < rotation.delay_ends_at
    if len(quoting) > delayed:
        return None
    until = rotation.delay_ends_at if delayed else None
    need = "delay" if quoting else "quotes"
    return why(Reason.ROTATION_WAITING, need=need, widest=widest, until=until)


def _best_of(quotes: list[ValidQuote]) -> Bounds:
    return Bounds(max(quote.bid for quote in quotes), min(quote.offer for quote in quotes))


def _away_reached(book: Book) -> int | None:
    """The away price that interest here locks or crosses."""
    for side in SIDES:
        here, away = book.sides[side], book.sides[-side].away_best
        if away is None:
            continue
        if here.at_market or (here.best and reaches(side, here.best.price, away)):
            return away
    return None


def _nearest_in(book: Book, within: OpeningRange, price: int) -> int:
    lowest, highest = valid_price(book, SELL, within.low), valid_price(book, BUY, within.high)
    return min(max(price, lowest), highest)
