"""Orders, quotes and auctions."""

from collections.abc import Iterator
from functools import partial
from typing import Any, Final

from msgspec.structs import asdict

from exchange.model import commands as c
from exchange.model.prices import dollars
from exchange.model.terms import Capacity, Mechanism, side_name
from exchange.scenario import slots as s
from exchange.scenario import text
from exchange.scenario.grammar import Cursor, Name, Slot, Word, choice
from exchange.scenario.text import TextError, shown

_CAPACITIES: Final[tuple[Capacity, ...]] = ("customer", "professional", "firm")
_HIDEABLE: Final = choice("a term to hide", ("side", "price", "size"))
_LIMIT: Final = Slot(
    "a price, or market,",
    lambda word: None if word.lower() == "market" else text.price(word),
    ("market",),
)
_SWITCHES: Final = [name for name, value in asdict(c.NO_FLAGS).items() if value is False]
ORDER_FLAGS: Final[dict[str, Slot[Any] | None]] = {
    **dict.fromkeys((*_CAPACITIES, *_SWITCHES)),
    "show=": s.QTY,
    "stop=": s.PRICE,
    "minqty=": s.QTY,
    "prefer=": s.MEMBER,
    "directed=": s.MEMBER,
}
MOST_PARTIES: Final = 20


def contra_parties(word: str) -> tuple[c.ContraParty, ...]:
    """Reads `BRK2`, or `BRK:60,BRK2:40`. Whether the sizes add up is for the engine to judge."""
    parts = [part.partition(":") for part in word.split(",")]
    if len(parts) > MOST_PARTIES:
        raise TextError(f"a counter-side has at most {MOST_PARTIES} parties")
    if not all(name and (qty or not (colon or len(parts) > 1)) for name, colon, qty in parts):
        raise TextError(f"{shown(word)} is not a member, or members with sizes, as in A:60,B:40")
    return tuple(
        c.ContraParty(s.name(name), text.quantity(qty) if qty else None) for name, _, qty in parts
    )


def contra_text(parties: tuple[c.ContraParty, ...]) -> str:
    return ",".join(member if qty is None else f"{member}:{qty}" for member, qty in parties)


_AUCTION_FLAGS: Final[dict[str, Slot[Any] | None]] = {
    **dict.fromkeys((*_CAPACITIES, "match")),
    "match=": s.PRICE,
    "hide=": Slot(
        "side, price or size",
        lambda word: tuple(dict.fromkeys(map(_HIDEABLE.read, word.split(",")))),
    ),
    "from=": s.ORDER,
    "share=": Slot("a whole percentage", lambda word: text.whole(word.removesuffix("%"))),
    "contra=": Slot("a member", contra_parties, names=s.MEMBER.names),
}


def _capacity(found: dict[str, Any]) -> Capacity | None:
    given = [capacity for capacity in _CAPACITIES if found.pop(capacity, False)]
    if len(given) > 1:
        raise TextError(f"an order has one capacity, not {' and '.join(given)}")
    return given[0] if given else None


def _head(w: Cursor) -> tuple[str, str, int, int]:
    return w.take(s.NEW_ID), w.take(s.MEMBER), w.take(s.SIDE), w.take(s.QTY)


def _order(w: Cursor) -> c.EnterOrder:
    head, instrument, price = _head(w), w.take(s.INSTRUMENT), w.take(_LIMIT)
    found = w.options(ORDER_FLAGS)
    capacity = _capacity(found)
    flags = c.Flags(**{key.rstrip("="): value for key, value in found.items()})
    return c.EnterOrder(*head, instrument, price, capacity, flags if found else c.NO_FLAGS)


def _written_capacity(capacity: Capacity | None) -> Capacity | None:
    """A market maker's capacity follows from who it is, and has no flag."""
    return None if capacity == "mm" else capacity


def _order_words(x: c.EnterOrder) -> Iterator[object]:
    yield from (x.id, x.member, side_name(x.side), x.qty, x.instrument)
    yield from (s.optional_price(x.price) or "market", _written_capacity(x.capacity))
    yield from flag_words(x.flags)


def flag_words(flags: c.Flags) -> Iterator[str]:
    if flags != c.NO_FLAGS:
        yield from s.option_words(**asdict(flags) | {"stop": s.optional_price(flags.stop)})


def _modify(w: Cursor) -> c.Modify:
    order, found = w.take(s.ORDER), w.options({"qty=": s.QTY, "price=": s.PRICE})
    if not found:
        raise TextError("qty= or price= is missing")
    return c.Modify(order, found.get("qty="), found.get("price="))


def _auctioned(mechanism: Mechanism) -> Slot[str]:
    return s.SERIES if mechanism == "block" else s.INSTRUMENT


def _parties(x: c.StartAuction) -> Iterator[tuple[str, tuple[Name, ...]]]:
    return ((party.member, s.MEMBER.names) for party in x.contra)


def _auction(mechanism: Mechanism, w: Cursor) -> c.StartAuction:
    head, series, price = _head(w), w.take(_auctioned(mechanism)), w.take(s.PRICE)
    found = w.options(_AUCTION_FLAGS)
    return c.StartAuction(
        mechanism,
        *head,
        series,
        price,
        _capacity(found),
        match="match" in found or "match=" in found,
        match_limit=found.get("match="),
        hide=found.get("hide=", ()),
        directed_order=found.get("from="),
        share=found.get("share="),
        contra=found.get("contra=", ()),
    )


def _auction_words(x: c.StartAuction) -> Iterator[object]:
    yield from (x.id, x.member, side_name(x.side), x.qty, x.series, dollars(x.price))
    yield _written_capacity(x.capacity)
    yield from s.option_words(
        match=x.match and (s.optional_price(x.match_limit) or True),
        hide=",".join(x.hide) or None,
        **{"from": x.directed_order},
        share=x.share,
        contra=contra_text(x.contra) or None,
    )


def _auction_word(mechanism: Mechanism, flags: str, about: str) -> Word:
    names = _auctioned(mechanism).names
    return Word(
        mechanism,
        f"ID MEMBER buy|sell QTY {'|'.join(names).upper()} PRICE [CAPACITY] {flags}",
        about,
        c.StartAuction,
        partial(_auction, mechanism),
        _auction_words,
        {"member": s.MEMBER.names, "series": names, "directed_order": s.ORDER.names},
        {"id": "order"},
        _parties,
        when=lambda x: x.mechanism == mechanism,
    )


def _respond(w: Cursor) -> c.Respond:
    head = w.take(s.NEW_ID), w.take(s.MEMBER), w.take(s.ORDER), w.take(s.QTY), w.take(s.PRICE)
    return c.Respond(*head, w.maybe(choice("a capacity", _CAPACITIES)))


WORDS: Final = (
    Word(
        "order",
        "ID MEMBER buy|sell QTY SERIES|STRATEGY PRICE|market FLAG...",
        f"Enters an order. Capacity: {', '.join(_CAPACITIES)} (a broker's default). Flags: "
        f"{' '.join(_SWITCHES)} show=N stop=PRICE minqty=N prefer=MEMBER directed=MEMBER.",
        c.EnterOrder,
        _order,
        _order_words,
        {"member": s.MEMBER.names, "instrument": s.INSTRUMENT.names},
        {"id": "order"},
        lambda x: ((name, s.MEMBER.names) for name in (x.flags.prefer, x.flags.directed) if name),
    ),
    Word(
        "quote",
        "MEMBER SERIES QTY@BID|- QTY@OFFER|- [auto]",
        "Replaces a market maker's quote. Two dashes withdraw it. Mark it auto if it comes from a "
        "quoting system.",
        c.EnterQuote,
        lambda w: c.EnterQuote(
            w.take(s.MEMBER), w.take(s.SERIES), w.take(s.BID), w.take(s.OFFER), w.skip("auto")
        ),
        lambda x: (
            *(x.member, x.series, s.lot_text(x.bid), s.lot_text(x.offer)),
            *s.option_words(auto=x.automated),
        ),
        {"member": s.MEMBER.names, "series": s.SERIES.names},
    ),
    Word(
        "cancel",
        "ID",
        "Cancels what is open of an order.",
        c.Cancel,
        lambda w: c.Cancel(w.take(s.ORDER)),
        lambda x: (x.id,),
        {"id": s.ORDER.names},
    ),
    Word(
        "modify",
        "ID [qty=N] [price=PRICE]",
        "Changes an order's open size, its price, or both.",
        c.Modify,
        _modify,
        lambda x: (x.id, *s.option_words(qty=x.qty, price=s.optional_price(x.price))),
        {"id": s.ORDER.names},
    ),
    _auction_word(
        "pim",
        "[match[=PRICE]] [share=N] [contra=PARTIES] [from=ID]",
        "Starts a Price Improvement Mechanism auction. The counter-side is ID.contra. share= asks "
        "for less than 40%, contra=BRK2 or contra=BRK:60,BRK2:40 names the counter-side's parties, "
        "and from= enters a Directed Order.",
    ),
    _auction_word(
        "facilitate",
        "[match[=PRICE]] [share=N] [contra=PARTIES]",
        "Starts a Facilitation auction. The facilitating side is ID.contra.",
    ),
    _auction_word(
        "solicit", "[contra=PARTIES]", "Starts a Solicitation. The solicited order is ID.contra."
    ),
    _auction_word("block", "[hide=side,price,size]", "Starts a Block auction."),
    Word(
        "respond",
        "ID MEMBER TARGET QTY PRICE [CAPACITY]",
        "Answers an auction or an exposed order, on the other side.",
        c.Respond,
        _respond,
        lambda x: (
            x.id,
            x.member,
            x.target,
            x.qty,
            dollars(x.price),
            _written_capacity(x.capacity),
        ),
        {"member": s.MEMBER.names, "target": s.ORDER.names},
        {"id": "order"},
    ),
)
