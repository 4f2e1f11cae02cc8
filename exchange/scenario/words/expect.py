"""How expectations are spelt."""

from collections.abc import Iterator
from typing import Final, get_args

from exchange.model.prices import Lot
from exchange.model.terms import LuldState, SeriesState, Status, side_name
from exchange.scenario import expectations as e
from exchange.scenario import slots as s
from exchange.scenario.grammar import Cursor, Name, Slot, Word, choice

_LIVE: Final = get_args(Status)
_STATUS: Final = choice("a status", (*_LIVE, "filled", "cancelled", "rejected"))
_STATE: Final = choice("a state", (*get_args(SeriesState), *get_args(LuldState)))


def _fills_key(word: str) -> tuple[str, str]:
    owner, colon, leg = word.partition(":")
    return s.order_id(owner), s.name(leg) if colon else ""


def _lots(w: Cursor) -> tuple[Lot, ...]:
    return () if w.skip("none") else (w.take(s.LOT), *w.rest(s.LOT))


def _by(w: Cursor) -> str:
    return w.take(s.RULE) if w.skip("by") else ""


def _by_words(rule: str) -> tuple[str, ...]:
    return ("by", rule) if rule else ()


def _fills_names(x: e.ExpectFills) -> Iterator[tuple[str, tuple[Name, ...]]]:
    yield x.owner, ("order", "member") if x.leg else ("order",)
    if x.leg:
        yield x.leg, s.LISTED.names


def _status(w: Cursor) -> e.ExpectStatus:
    order, status = w.take(s.ORDER), w.take(_STATUS)
    qty = w.take(s.COUNT) if status in (*_LIVE, "cancelled") else None
    return e.ExpectStatus(order, status, qty, _by(w) if status in ("cancelled", "rejected") else "")


def _routed(w: Cursor) -> e.ExpectRouted:
    order = w.take(s.ORDER)
    if w.skip("none"):
        return e.ExpectRouted(order, "", ())
    return e.ExpectRouted(order, w.take(s.EXCHANGE), _lots(w))


def _rotation(w: Cursor) -> e.ExpectRotation:
    series, stage = w.take(s.SERIES), w.take(choice("a stage", ("waiting", "discovery", "none")))
    return e.ExpectRotation(series, stage, w.take(s.QTY) if stage == "discovery" else 0)


def _imbalance(w: Cursor) -> e.ExpectImbalance:
    series, paired = w.take(s.SERIES), w.take(Slot("the size paired at a price", s.lot))
    if w.skip("none"):
        return e.ExpectImbalance(series, paired, 0, 0)
    return e.ExpectImbalance(series, paired, w.take(s.SIDE), w.take(s.QTY))


WORDS: Final = (
    Word(
        "expect fills",
        "ID QTY@PRICE... | ID none",
        "These are all its fills so far, here and away, summed by price. A member's quotes in a "
        "series are MM1:C50, and one leg of a complex order is c1:C50.",
        e.ExpectFills,
        lambda w: e.ExpectFills(*w.take(Slot("an id", _fills_key, names=("order",))), _lots(w)),
        lambda x: (f"{x.owner}:{x.leg}" if x.leg else x.owner, e.lots_text(x.lots)),
        mentions=_fills_names,
    ),
    Word(
        "expect status",
        "ID resting|exposed|held|routed N | ID filled | ID cancelled N [by RULE]"
        " | ID rejected [by RULE]",
        "Where the order stands. N is the open size, or the size cancelled.",
        e.ExpectStatus,
        _status,
        lambda x: (x.id, x.status, x.qty, *_by_words(x.rule)),
        {"id": s.ORDER.names},
    ),
    Word(
        "expect bbo",
        "SERIES|STRATEGY QTY@BID|- QTY@OFFER|-",
        "The displayed best prices and sizes; for a strategy, of the limit orders in its own book.",
        e.ExpectBbo,
        lambda w: e.ExpectBbo(w.take(s.INSTRUMENT), w.take(s.BID), w.take(s.OFFER)),
        lambda x: (x.instrument, s.lot_text(x.bid), s.lot_text(x.offer)),
        {"instrument": s.INSTRUMENT.names},
    ),
    Word(
        "expect quote",
        "MEMBER SERIES QTY@BID|- QTY@OFFER|-",
        "What is left of a market maker's quote.",
        e.ExpectQuote,
        lambda w: e.ExpectQuote(w.take(s.MEMBER), w.take(s.SERIES), w.take(s.BID), w.take(s.OFFER)),
        lambda x: (x.member, x.series, s.lot_text(x.bid), s.lot_text(x.offer)),
        {"member": s.MEMBER.names, "series": s.SERIES.names},
    ),
    Word(
        "expect legging",
        "SERIES buy|sell QTY@PRICE|none",
        "The legging order on that side.",
        e.ExpectLegging,
        lambda w: e.ExpectLegging(
            w.take(s.SERIES), w.take(s.SIDE), None if w.skip("none") else w.take(s.LOT)
        ),
        lambda x: (x.series, side_name(x.side), s.lot_text(x.lot) if x.lot else "none"),
        {"series": s.SERIES.names},
    ),
    Word(
        "expect routed",
        "ID EXCHANGE QTY@PRICE... | ID none",
        "All that the order sent to that exchange, summed by price; or nothing anywhere.",
        e.ExpectRouted,
        _routed,
        lambda x: (x.id, x.exchange or None, e.lots_text(x.lots)),
        {"id": s.ORDER.names},
    ),
    Word(
        "expect state",
        "SERIES closed|open|halted | CLASS normal|limit|straddle",
        "A series' trading state, or the LULD state of a class's stock.",
        e.ExpectState,
        lambda w: e.ExpectState(w.take(s.LISTED), w.take(_STATE)),
        lambda x: (x.name, x.state),
        {"name": s.LISTED.names},
    ),
    Word(
        "expect rotation",
        "SERIES waiting|none | SERIES discovery N",
        "Where the series' opening rotation stands. N imbalance messages have been sent.",
        e.ExpectRotation,
        _rotation,
        lambda x: (x.series, x.text),
        {"series": s.SERIES.names},
    ),
    Word(
        "expect imbalance",
        "SERIES PAIRED@PRICE buy|sell N | SERIES PAIRED@PRICE none",
        "The latest imbalance message: the contracts paired at its price, and what is left over.",
        e.ExpectImbalance,
        _imbalance,
        lambda x: (x.series, x.text),
        {"series": s.SERIES.names},
    ),
    Word(
        "expect accepted",
        "",
        "The exchange accepted the last command.",
        e.ExpectAnswer,
        lambda w: e.ExpectAnswer(True),
        lambda x: (),
        when=lambda x: x.accepted,
    ),
    Word(
        "expect rejected",
        "[by RULE]",
        "The exchange refused the last command.",
        e.ExpectAnswer,
        lambda w: e.ExpectAnswer(False, _by(w)),
        lambda x: _by_words(x.rule),
    ),
    Word(
        "expect cited",
        "RULE",
        "An event of the last command cites the rule, or one of its sub-paragraphs.",
        e.ExpectCited,
        lambda w: e.ExpectCited(w.take(s.RULE)),
        lambda x: (x.rule,),
    ),
    Word(
        "expect violation",
        "MEMBER RULE|none",
        "The member has broken this rule, or none, so far.",
        e.ExpectViolation,
        lambda w: e.ExpectViolation(w.take(s.MEMBER), "" if w.skip("none") else w.take(s.RULE)),
        lambda x: (x.member, x.rule or "none"),
        {"member": s.MEMBER.names},
    ),
)
