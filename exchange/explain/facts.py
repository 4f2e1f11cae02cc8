"""What a wording can name: an event's fields and figures, and the words for who and what."""

from collections import Counter
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Final

from msgspec.structs import asdict

from exchange.explain.shares import pro_rata_sum
from exchange.model.catalogue import describe_rules
from exchange.model.events import Cancelled, Event, Explained, Share
from exchange.model.parameters import PARAMETERS
from exchange.model.prices import dollars
from exchange.model.reasons import Figures, Reason
from exchange.model.terms import FILINGS

_NOUNS: Final = {"response": "response", "contra": "counter-side", "complex": "complex order"}
_OF_RESPONSES: Final = (
    Reason.NOTHING_TO_ANSWER,
    Reason.RESPONSE_TOO_LARGE,
    Reason.RESPONSE_AT_NBBO,
    Reason.RESPONSE_AT_COMPLEX_BOOK,
    Reason.PIM_RESPONSE_PRICE,
    Reason.PIM_RESPONSE_FIXED,
)
_PARAMETER_REASONS: Final = (
    Reason.PARAMETER_SET,
    Reason.PARAMETER_UNSET,
    Reason.PARAMETER_OUT_OF_RANGE,
)


def who(member: str, you: str) -> str:
    return "you" if member and member == you else member or "a member"


def whose(member: str, you: str) -> str:
    return "your" if member and member == you else f"{member or 'a member'}’s"


def it(member: str, order: str, you: str, kind: str = "order") -> str:
    if ":" in order:
        return f"{whose(member, you)} quote"
    if order.endswith(".pmm"):  # its fill of a held order comes from no order of its own
        return who(member, you)
    noun = "counter-side" if order.endswith(".contra") else _NOUNS.get(kind, "order")
    if not order:
        return f"{whose(member, you)} {noun}" if member else "an order"
    return f"{whose(member, you)} {noun} {order}" if member else f"{noun} {order}"


def lots(shares: Iterable[Share]) -> str:
    """Fills in words: `at 1.10`, or `(10 at 1.04, 90 at 1.05)`."""
    sizes: Counter[int] = Counter()
    for share in shares:
        sizes[share.price] += share.qty
    traded = [(price, qty) for price, qty in sizes.items() if qty]
    if len(traded) == 1:
        return f"at {dollars(traded[0][0])}"
    return f"({', '.join(f'{qty:,} at {dollars(price)}' for price, qty in traded)})"


def facts_of(event: Event, you: str) -> dict[str, object]:
    facts = asdict(event)
    kind = "response" if event.reason in _OF_RESPONSES else facts.get("kind", "")
    facts |= {
        "who": who(event.member, you),
        "whose": whose(event.member, you),
        "it": it(event.member, event.order, you, kind),
    }
    if isinstance(event, Cancelled) and event.kind == "contra":
        # The event is the initiator's, but the contracts may be those of the parties it named.
        facts["it"] = f"the counter-side to {event.order.removesuffix('.contra')}"
    if isinstance(event, Explained):
        facts |= in_words(event.reason, event.figures)
    return facts


def in_words(reason: Reason, figures: Figures) -> Mapping[str, object]:
    """The few figures that a format string cannot put into words."""
    numbers = {name: value for name, value in figures.items() if isinstance(value, int)}
    if reason in _PARAMETER_REASONS:
        parameter = PARAMETERS[str(figures["name"])]
        return figures | {name: parameter.show(value) for name, value in numbers.items()}
    if reason is Reason.RISK_SET:
        return {name: numbers.get(name, "none") for name in figures}
    if reason is Reason.RULES_CHOSEN:
        before = [filing for filing in FILINGS if filing in str(figures["before"]).split()]
        return {"rules": describe_rules(before) if before else None}
    if reason is Reason.RANGE_REACHED and numbers["limit"] <= 0:
        return figures | {"limit": None}  # a range that reaches zero has no limit worth naming
    if reason is Reason.CONTRA_SHARED and "total" in numbers:
        sizes = (numbers[name] for name in ("left", "size", "total", "qty"))
        return figures | {"working": pro_rata_sum(*sizes)}
    if reason is Reason.SERIES_LISTED:
        return figures | {"strike": f"{Decimal(numbers['strike']) / 1000:f}"}
    return figures
