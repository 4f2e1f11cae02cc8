"""The back office."""

from collections.abc import Iterator
from typing import Any, Final, get_args

from exchange.model import office_commands as c
from exchange.model.prices import dollars, percentage
from exchange.model.terms import Role, side_name
from exchange.scenario import slots as s
from exchange.scenario import text
from exchange.scenario.grammar import Cursor, Name, Slot, Word, choice
from exchange.scenario.text import TextError, shown
from exchange.state.market import ROUTERS

_TIES: Final = ("affiliate", "director", "sec-approved")
_STAKES: Final = ("owns-exchange", "owns-nasdaq", "exchange-owns")


def signed_amount(word: str) -> int:
    """Cents, with room for sums far above any price."""
    cents = text.number(word, what="an amount in dollars, such as 1500.00") * 100
    if cents.denominator != 1 or abs(cents) > text.MOST_COUNT**2:
        raise TextError(f"{shown(word)} is not an amount in dollars and cents")
    return cents.numerator


def amount(word: str) -> int:
    if not 0 < (cents := signed_amount(word)) <= text.MOST_COUNT:
        raise TextError(f"{shown(word)} is not between 0.01 and {dollars(text.MOST_COUNT)}")
    return cents


def stake(word: str) -> int:
    if not 0 <= (hundredths := text.percent(word)) <= 100_00:
        raise TextError(f"{shown(word)} is not a percentage from 0 to 100")
    return hundredths


def member_or_router(line: Any) -> Iterator[tuple[str, tuple[Name, ...]]]:
    if line.member not in ROUTERS:
        yield line.member, s.MEMBER.names


INCIDENT: Final = s.named("an incident", "incident")
POSITION: Final = s.named("an error position, such as E1,")
CLAIM: Final = s.named("a claim, such as K1,")
TRADE: Final = Slot("a trade's number", text.quantity)
_OF_INCIDENT: Final = {"incident": INCIDENT.names}
_OF_ORDERS: Final = _OF_INCIDENT | {"orders": s.ORDER.names}


def _orders(w: Cursor) -> tuple[str, ...]:
    return (w.take(s.ORDER), *w.rest(s.ORDER))


def _liquidate(w: Cursor) -> c.LiquidatePositions:
    incident, found = w.take(INCIDENT), w.options({"no-information": None, "no-time": None})
    return c.LiquidatePositions(incident, "no-information" in found, "no-time" in found)


def _admit(w: Cursor) -> c.Admit:
    name, role = w.take(s.NEW_NAME), w.take(choice("a role", get_args(Role)))
    classes = []
    # A class may be called what a flag is, so `class=` can say which is meant.
    while role != "eam" and w.peek() and w.peek() not in _TIES:
        if "=" in w.peek() and not w.peek().startswith("class="):
            break
        classes.append(w.take(Slot("a class", lambda word: s.name(word.rpartition("=")[2]))))
    found = w.options(
        dict.fromkeys(_TIES) | {f"{each}=": Slot("a percentage", stake) for each in _STAKES}
    )
    ties = c.Ties(**{key.rstrip("=").replace("-", "_"): value for key, value in found.items()})
    return c.Admit(name, role, tuple(classes), ties)


def _admit_words(x: c.Admit) -> Iterator[object]:
    yield from (x.name, x.role)
    yield from (f"class={name}" if name.lower() in _TIES else name for name in x.classes)
    for word in (*_TIES, *_STAKES):
        if value := getattr(x.ties, word.replace("-", "_")):
            yield word if word in _TIES else f"{word}={percentage(value)}"


WORDS: Final = (
    Word(
        "incident open",
        "NAME exchange|router|away",
        "Opens an incident for a systems issue here, at the router, or at another exchange.",
        c.OpenIncident,
        lambda w: c.OpenIncident(w.take(s.NEW_NAME), w.take(choice("a place", c.ORIGINS))),
        lambda x: (x.incident, x.origin),
        declares={"incident": "incident"},
    ),
    Word(
        "incident affects",
        "NAME ID...",
        "Ties orders to an incident, and with them the error positions that their routes leave.",
        c.MarkAffected,
        lambda w: c.MarkAffected(w.take(INCIDENT), _orders(w)),
        lambda x: (x.incident, *x.orders),
        _OF_ORDERS,
    ),
    Word(
        "incident cancel",
        "NAME ID...",
        "Cancels affected orders, with notice to their members.",
        c.CancelAffected,
        lambda w: c.CancelAffected(w.take(INCIDENT), _orders(w)),
        lambda x: (x.incident, *x.orders),
        _OF_ORDERS,
    ),
    Word(
        "incident assume",
        "NAME TRADE buy|sell [no-clearing]",
        "NES assumes one side of a trade, if that member's clearing instructions are missing.",
        c.AssumeSide,
        lambda w: c.AssumeSide(
            w.take(INCIDENT), w.take(TRADE), w.take(s.SIDE), w.skip("no-clearing")
        ),
        lambda x: (
            x.incident,
            x.trade,
            side_name(x.side),
            "no-clearing" if x.no_clearing else None,
        ),
        _OF_INCIDENT,
    ),
    Word(
        "incident assign",
        "NAME",
        "Assigns all of an incident's error positions to the members that they came from.",
        c.AssignPositions,
        lambda w: c.AssignPositions(w.take(INCIDENT)),
        lambda x: (x.incident,),
        _OF_INCIDENT,
    ),
    Word(
        "incident liquidate",
        "NAME [no-information] [no-time]",
        "Hands all of an incident's error positions to a broker. The flags say why not to assign.",
        c.LiquidatePositions,
        _liquidate,
        lambda x: (
            x.incident,
            *s.option_words(**{"no-information": x.no_information, "no-time": x.no_time}),
        ),
        _OF_INCIDENT,
    ),
    Word(
        "incident close",
        "NAME",
        "Closes an incident that has no error position to decide on.",
        c.CloseIncident,
        lambda w: c.CloseIncident(w.take(INCIDENT)),
        lambda x: (x.incident,),
        _OF_INCIDENT,
    ),
    Word(
        "broker-fill",
        "POSITION [PRICE]",
        "Reports that an error position was liquidated, at this price or else at the NBBO.",
        c.BrokerFill,
        lambda w: c.BrokerFill(w.take(POSITION), w.maybe(s.PRICE)),
        lambda x: (x.position, s.optional_price(x.price)),
    ),
    Word(
        "transfer",
        "TRADE MEMBER",
        "A member asks to move its side of a trade into the error account, which is refused.",
        c.TransferTrade,
        lambda w: c.TransferTrade(w.take(TRADE), w.take(s.MEMBER)),
        lambda x: (x.trade, x.member),
        {"member": s.MEMBER.names},
    ),
    Word(
        "nullify",
        "TRADE MEMBER [no]",
        "One party agrees to nullify a trade, or with `no` declines. Trades are numbered from 1.",
        c.Nullify,
        lambda w: c.Nullify(w.take(TRADE), w.take(s.MEMBER), not w.skip("no")),
        lambda x: (x.trade, x.member, None if x.agrees else "no"),
        {"member": s.MEMBER.names},
    ),
    Word(
        "claim",
        "MEMBER INCIDENT AMOUNT",
        "Claims dollars for a malfunction. Claims are K1, K2 and so on. HANDLER may claim too.",
        c.MakeClaim,
        lambda w: c.MakeClaim(
            w.take(s.MEMBER), w.take(INCIDENT), w.take(Slot("an amount", amount))
        ),
        lambda x: (x.member, x.incident, dollars(x.amount)),
        _OF_INCIDENT,
        mentions=member_or_router,
    ),
    Word(
        "deny",
        "CLAIM",
        "Turns a claim down, which leaves more of the day's cap to the others.",
        c.DenyClaim,
        lambda w: c.DenyClaim(w.take(CLAIM)),
        lambda x: (x.claim,),
    ),
    Word(
        "admit",
        "NAME eam|pmm|cmm CLASS... [affiliate] [director] [sec-approved] [owns-exchange=PERCENT]"
        " [owns-nasdaq=PERCENT] [exchange-owns=PERCENT]",
        "Adds a member, if the ties that it declares pass the affiliation check.",
        c.Admit,
        _admit,
        _admit_words,
        {"classes": s.CLASS.names},
        {"name": "member"},
    ),
    Word(
        "review-quoting",
        "",
        "Records a violation for each market maker that has quoted for too little of today.",
        c.ReviewQuoting,
        lambda w: c.ReviewQuoting(),
        lambda x: (),
    ),
    Word(
        "router-test",
        "[DATE]",
        "Records a continuity test of the router, today or on an earlier date.",
        c.RecordRouterTest,
        lambda w: c.RecordRouterTest(w.maybe(s.DATE)),
        lambda x: (x.date,),
    ),
)
