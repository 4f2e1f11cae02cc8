"""How expectations about the back office are spelt."""

from collections.abc import Iterator
from typing import Final, get_args

from exchange.model.prices import percentage
from exchange.model.terms import side_name
from exchange.rules.office.recovery_test import RouterTestStatus
from exchange.scenario import office_expectations as e
from exchange.scenario import slots as s
from exchange.scenario import text
from exchange.scenario.grammar import Cursor, Slot, Word, choice
from exchange.scenario.words import office
from exchange.state.office import INCIDENT_STATUSES, POSITION_STATUSES

_AMOUNT: Final = Slot("an amount", office.signed_amount)


def _error(w: Cursor) -> e.ExpectError:
    position = w.take(office.POSITION)
    if w.skip("none"):
        return e.ExpectError(position)
    side, lot, status = w.take(s.SIDE), w.take(s.LOT), w.take(choice("a status", POSITION_STATUSES))
    return e.ExpectError(position, side, lot, status, w.options({"gain=": _AMOUNT}).get("gain="))


def _error_words(x: e.ExpectError) -> Iterator[object]:
    yield x.position
    yield from (side_name(x.side), s.lot_text(x.lot), x.status) if x.lot else ("none",)
    yield from s.option_words(gain=s.optional_price(x.gain))


def _position(w: Cursor) -> e.ExpectPosition:
    member, instrument, qty = w.take(s.MEMBER), w.take(s.LISTED), w.take(Slot("a size", text.whole))
    return e.ExpectPosition(member, instrument, qty, w.options({"cash=": _AMOUNT}).get("cash="))


def _quoting(w: Cursor) -> e.ExpectQuoting:
    member, option_class = w.take(s.MEMBER), w.take(s.CLASS)
    share = None if w.skip("none") else w.take(Slot("a percentage", office.stake))
    return e.ExpectQuoting(member, option_class, share)


WORDS: Final = (
    Word(
        "expect position",
        "MEMBER SERIES QTY [cash=AMOUNT]",
        "What it holds, negative if short, and dollars received less paid. NES and HANDLER count.",
        e.ExpectPosition,
        _position,
        lambda x: (x.member, x.instrument, x.qty, *s.option_words(cash=s.optional_price(x.cash))),
        {"instrument": s.LISTED.names},
        mentions=office.member_or_router,
    ),
    Word(
        "expect incident",
        f"NAME {'|'.join(INCIDENT_STATUSES)}",
        "Where an incident stands.",
        e.ExpectIncident,
        lambda w: e.ExpectIncident(
            w.take(office.INCIDENT), w.take(choice("a status", INCIDENT_STATUSES))
        ),
        lambda x: (x.incident, x.status),
        {"incident": office.INCIDENT.names},
    ),
    Word(
        "expect error",
        f"POSITION buy|sell QTY@PRICE {'|'.join(POSITION_STATUSES)} [gain=AMOUNT] | POSITION none",
        "An error position and what has become of it. They are E1, E2 and so on.",
        e.ExpectError,
        _error,
        _error_words,
    ),
    Word(
        "expect notice",
        "MEMBER ID... | MEMBER none",
        "These are all the orders that the member was told an incident cancelled.",
        e.ExpectNotice,
        lambda w: e.ExpectNotice(
            w.take(s.MEMBER), () if w.skip("none") else (w.take(s.ORDER), *w.rest(s.ORDER))
        ),
        lambda x: (x.member, *(x.orders or ("none",))),
        {"member": s.MEMBER.names, "orders": s.ORDER.names},
    ),
    Word(
        "expect nullified",
        "TRADE yes|no|pending",
        "Whether a trade is nullified, or waits for a party's answer.",
        e.ExpectNullified,
        lambda w: e.ExpectNullified(
            w.take(office.TRADE), w.take(choice("an answer", ("yes", "no", "pending")))
        ),
        lambda x: (x.trade, x.answer),
    ),
    Word(
        "expect award",
        "CLAIM AMOUNT",
        "The dollars that a claim gets, as its day's claims now stand.",
        e.ExpectAward,
        lambda w: e.ExpectAward(w.take(office.CLAIM), w.take(_AMOUNT)),
        lambda x: (x.claim, s.optional_price(x.amount)),
    ),
    Word(
        "expect quoting",
        "MEMBER CLASS PERCENT|none",
        "Its share of today's open time with a two-sided quote, rounded down to two places.",
        e.ExpectQuoting,
        _quoting,
        lambda x: (
            x.member,
            x.option_class,
            "none" if x.share is None else f"{percentage(x.share)}%",
        ),
        {"member": s.MEMBER.names, "option_class": s.CLASS.names},
    ),
    Word(
        "expect router-test",
        "|".join(get_args(RouterTestStatus)),
        "Whether the router has had a continuity test in the last 12 months.",
        e.ExpectRouterTest,
        lambda w: e.ExpectRouterTest(w.take(choice("a standing", get_args(RouterTestStatus)))),
        lambda x: (x.standing,),
    ),
)
