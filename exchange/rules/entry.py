"""Whether an order is accepted. The first check that fails is the answer."""

from collections.abc import Sequence
from typing import Final

from exchange.model.commands import NO_FLAGS, Flags
from exchange.model.parameters import WHOLE
from exchange.model.prices import increment
from exchange.model.reasons import Reason, Why, why
from exchange.model.terms import BUY, SELL, Capacity, Side
from exchange.state.book import Book, OptionClass
from exchange.state.market import Market
from exchange.state.members import Member

_COMPLEX_FLAGS: Final = ("ioc", "gtc", "dntt", "expose")
_COMPLEX_ONLY: Final = ("dntt", "expose")
_ONE_OF: Final = ("aon", "fok", "iso", "alo", "sweep", "show", "minqty")
_CLASHES: Final = (
    (("ioc", "fok", "iso", "sweep"), ("gtc", "alo", "show")),
    (("dnr",), ("sweep", "noflash")),
    (("market",), ("alo", "show", "iso")),
)


def capacity_of(member: Member, asked: Capacity | None) -> Capacity:
    if member.role != "eam":
        return "mm"
    return "firm" if asked is None or asked == "mm" else asked


def check_id(market: Market, name: str) -> Why | None:
    return why(Reason.NAME_TAKEN, name=name) if name in market.orders else None


def check_size(qty: int, most: int) -> Why | None:
    return why(Reason.TOO_LARGE, qty=qty, most=most) if qty > most else None


def check_increment(book: Book, price: int | None) -> Why | None:
    if price is None:
        return None
    step = increment(book.option_class.category, price)
    if price <= 0 or price % step:
        return why(Reason.OFF_INCREMENT, price=price, increment=step)
    return None


def check_terms(
    market: Market, book: Book, member: Member, qty: int, price: int | None, flags: Flags
) -> Why | None:
    """The checks that do not depend on the market's prices."""
    refusal = check_size(qty, book.values.max_size) or check_increment(book, price)
    if refusal or flags is NO_FLAGS:
        return refusal
    return (
        check_increment(book, flags.stop)
        or check_flags(flags, price, is_complex=False)
        or _check_offered(market, book, member, flags)
    )


def check_flags(flags: Flags, price: int | None, *, is_complex: bool) -> Why | None:
    named = [name for name in flags.__struct_fields__ if getattr(flags, name)]
    for name in named:
        if name not in _COMPLEX_FLAGS if is_complex else name in _COMPLEX_ONLY:
            kind = "a complex order" if is_complex else "a single-leg order"
            return why(Reason.FLAGS_CLASH, one=name, other=kind)
    # Fill-or-kill is itself all-or-none, so naming both is no clash.
    exclusive = [name for name in _ONE_OF if name in named and not (name == "aon" and flags.fok)]
    if len(exclusive) > 1:
        return why(Reason.FLAGS_CLASH, one=exclusive[0], other=exclusive[1])
    if price is None:
        named.append("market")
    for ones, others in _CLASHES:
        for one in ones:
            for other in others:
                if one in named and other in named:
                    return why(Reason.FLAGS_CLASH, one=one, other=other)
    if flags.every and not flags.minqty:
        return why(Reason.FLAGS_CLASH, one="every", other="minqty")
    return None


def check_capacity(capacity: Capacity, flags: Flags) -> Why | None:
    if flags.noflash and capacity in ("customer", "professional"):
        return why(Reason.NOFLASH_NOT_ALLOWED, capacity=capacity)
    return None


def check_luld(market: Market, option_class: OptionClass) -> Why | None:
    """Why a market order may not trade now."""
    if option_class.luld == "normal":
        return None
    old = "protections" in market.before
    reason = Reason.OLD_LULD_MARKET_ORDER if old else Reason.LULD_MARKET_ORDER
    return why(reason, state=option_class.luld)


def check_luld_on_entry(market: Market, books: Sequence[Book]) -> Why | None:
    """Rule 702(d)(2) waits until the option has opened, which old Rule 703A did not."""
    if "protections" in market.before or all(book.state != "closed" for book in books):
        return check_luld(market, books[0].option_class)
    return None


def check_prices(market: Market, book: Book, side: Side, price: int | None) -> Why | None:
    """The checks against the market, which a stop order meets only when it is elected."""
    if book.state != "open":
        return check_luld_on_entry(market, [book]) if price is None else None
    if price is None:
        return check_luld(market, book.option_class) or _check_spread(market, book)
    contra = book.sides[-side].bbo_price()
    if contra is None:
        return None
    through, values = side * (price - contra), book.values
    if through <= values.limit_price_amount:
        return None
    allowed = max(values.limit_price_amount, contra * values.limit_price_percent // WHOLE)
    if through > allowed:
        return why(Reason.LIMIT_TOO_FAR, side=side, price=price, best=contra, allowed=allowed)
    return None


def _check_spread(market: Market, book: Book) -> Why | None:
    if "protections" in market.before:
        return None
    bid, offer = book.sides[BUY].nbbo_price(), book.sides[SELL].nbbo_price()
    widest = book.values.market_spread
    if offer is None or offer - (bid or 0) > widest:
        return why(Reason.SPREAD_TOO_WIDE, bid=bid, offer=offer, widest=widest)
    return None


def _check_offered(market: Market, book: Book, member: Member, flags: Flags) -> Why | None:
    if flags.minqty and "protections" not in market.before:
        return why(Reason.MINQTY_ENDED)
    if flags.directed:
        if "directed" not in market.before:
            return why(Reason.DIRECTED_ENDED)
        if member.role != "eam":
            return why(Reason.DIRECTED_NOT_EAM)
        maker = market.members[flags.directed]
        if not maker.accepts_directed or book.option_class.name not in maker.risk:
            return why(Reason.DIRECTED_NOT_ACCEPTING, market_maker=maker.name)
    return None
