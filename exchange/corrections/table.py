"""Each correction that can change a stored outcome, with its rule and its sign.

`risk-percent class` has no row: it is a new setting, which no earlier journal can hold.
"""

from collections.abc import Callable, Iterable
from typing import Final, NamedTuple

from exchange.corrections import signs
from exchange.history.records import Entry
from exchange.scenario.session import Session


class Correction(NamedTuple):
    rule: str
    change: str  # a clause that says what holds now
    sign: Callable[[Session, Entry], bool]


_OWN_INTEREST: Final = "anti-internalization cancels only interest that would get a contract."
_DIRECTED_CONTINGENT: Final = (
    "a Directed Order of any type has its Guarantee, its broadcast and its one-second bar."
)

# fmt: off
# These change a record of violations, and no order's fate, so a digest does not show them.
_RECORDS: Final = (
    Correction("803(b)(4)", "quote width is not checked from nine months to expiry.",
               signs.wide_quote_excused),
    Correction("804(e)", "a CMM need not quote series nine months or more from expiry, or a class "
               "that it has not quoted today.", signs.quoting_duty_narrowed),
    Correction("811(e)(2)(ii)", _DIRECTED_CONTINGENT, signs.traded_early_with_contingent),
)

# Where one of these signs shows, version 1.0 did something else.
_CERTAIN: Final = (
    Correction("716(c)", "any member may start a Block auction.", signs.block_by_market_maker),
    Correction("716", "several auctions may run in a series at once, but only one PIM.",
               signs.second_auction),
    Correction("702(d)(2)", "a Limit or Straddle State rejects market orders in a halted series "
               "too.", signs.market_order_in_halt),
    Correction("722(a)", "an order that buys every leg must bid at least a cent a contract.",
               signs.under_least_price),
    Correction("811(d)", "a PIM priced worse than a standing Guarantee is rejected.",
               signs.pim_under_guarantee),
    Correction("722(b)(3)(iii)", "an exposed complex order may be changed, which restarts its "
               "exposure.", signs.exposed_complex_changed),
    Correction("1903(f)", "after a cancel or the close, an away fill that is on its way is still "
               "the member’s.", signs.cancelled_while_routed),
    Correction("714(b)(1)", "the old price level protection counts a complex order’s legs.",
               signs.legs_counted),
    Correction("804.03", _OWN_INTEREST, signs.own_interest_stayed),
    *_RECORDS,
)

# These signs also show where nothing changed, so they only explain an outcome known to differ.
# The rarest case comes first.
_LIKELY: Final = (
    Correction("811(e)(1)", "all the Directed Market Maker’s interest ranks last, displayed or "
               "not.", signs.directed_maker_undisplayed),
    Correction("811(e)", _DIRECTED_CONTINGENT, signs.directed_contingent),
    Correction("811(d)", "a Guarantee lasts through exposure and routing.", signs.guarantee_stood),
    Correction("714(b)(1)", "an order’s trade range is set on receipt, before it ends a PIM or an "
               "exposure.", signs.ended_a_broadcast),
    Correction("O3.7(k)(3)", "a legging order that an incomplete step removed is evaluated again.",
               signs.legging_order_was_stranded),
    Correction("804.03", _OWN_INTEREST, signs.own_interest_cancelled),
    Correction("804(g)(1)", "the percent counter keeps earlier executions in its base after a new "
               "quote.", signs.quote_traded_again),
)
# fmt: on


def recorded_correction(session: Session) -> Correction | None:
    """The correction that changed the command's violations, though no order fared differently."""
    return _first(_RECORDS, session) if (last := session.history.last) and last.events else None


def certain_correction(session: Session) -> Correction | None:
    """A correction that changed the command's outcome, when it is not known whether any did."""
    return _first(_CERTAIN, session)


def likely_correction(session: Session) -> Correction | None:
    """The correction behind an outcome that is known to differ."""
    return _first((*_CERTAIN, *_LIKELY), session)


def _first(corrections: Iterable[Correction], session: Session) -> Correction | None:
    if entry := session.history.last:
        for correction in corrections:
            if correction.sign(session, entry):
                return correction
    return None
