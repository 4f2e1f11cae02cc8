"""How an attempt differs from a solution, term by term and in words."""

import re
from collections.abc import Collection, Iterator
from typing import Final, NamedTuple

from exchange.model.terms import BUY
from exchange.scenario.tasks.terms import INSTRUCTIONS, Terms, family, value_text
from exchange.scenario.tasks.work import Pairing

MISSING: Final = "missing"
_INSTRUCTIONS: Final = {
    "aon": "all-or-none",
    "alo": "add-liquidity",
    "dnr": "do-not-route",
    "dntt": "do-not-trade-through",
    "noflash": "no-flash",
    "show": "displayed size",
    "stop": "stop price",
    "minqty": "minimum quantity",
    "prefer": "preferred market maker",
    "directed": "directed market maker",
    "match": "auto-match",
    **{name: name.upper() for name in ("gtc", "ioc", "fok", "iso")},
}
_CAPACITIES: Final = {"customer": "Priority Customer", "professional": "Professional"}


class Difference(NamedTuple):
    term: str
    got: Terms
    wanted: Terms

    @property
    def direction(self) -> str:
        """`+` or `-` if the trainee's figure is the higher or the lower one."""
        got, wanted = self.got.get(self.term), self.wanted.get(self.term)
        if self.term == "price" and got is None:
            return "+" if self.got.get("side") == BUY else "-"
        if self.term == "side" or type(got) is not int or type(wanted) is not int:
            return ""
        return "+" if got > wanted else "-"

    def among(self, names: Collection[str]) -> bool:
        """Whether a `must` or an `allow` line with these names covers it."""
        if self.term == MISSING:
            return any(family(term) in names for term in self.wanted)
        return family(self.term) in names or family(self.term) + self.direction in names

    def sentence(self, words: str) -> str:
        """Names the difference. A figure that the task's `words` do not state is not given away."""
        term = self.term
        if term == MISSING:
            return f"The task takes {value_text('kind', self.wanted)}, which you have not sent."
        got, wanted = value_text(term, self.got), value_text(term, self.wanted)
        label = _INSTRUCTIONS.get(term, term)
        stated = re.search(rf"(?<![\w.]){re.escape(wanted)}(?!\.?\w)", words)
        if self.direction and not stated:
            too = {"+": ("large", "high"), "-": ("small", "low")}[self.direction]
            if got == "the market":
                return "You sent a market order, and the task needs a limit."
            return f"Your {label}, {got}, is too {too[family(term) != 'size']}."
        if term in INSTRUCTIONS and not self.wanted.get(term):
            return f"Your order has the {label} instruction, which the task does not ask for."
        if term in INSTRUCTIONS and not self.got.get(term):
            return f"Your order lacks the {label} instruction."
        match term:
            case "size" if self.got["kind"] == "order":
                verb = "bid for" if self.got["side"] == BUY else "offered"
                return f"You {verb} {got}, not {wanted}."
            case "kind":
                return f"You sent {got}, not {wanted}."
            case "side":
                return f"You chose {got}, not {wanted}."
            case "orders" if set(got.split(", ")) < set(wanted.split(", ")):
                left_out = [each for each in wanted.split(", ") if each not in got.split(", ")]
                return f"That left out {', '.join(left_out)}."
            case "series" | "order" | "orders":
                return f"That was for {got}, not {wanted}."
            case "capacity":
                got, wanted = (_CAPACITIES.get(each, "Firm") for each in (got, wanted))
        if got == "none":
            return f"You gave no {label}, and the task needs {wanted}."
        if wanted == "none":
            return f"You gave {got} as the {label}, and the task needs that left empty."
        return f"Your {label} was {got}, not {wanted}."


def differences(pairing: Pairing) -> Iterator[Difference]:
    for model, theirs in pairing.pairs:
        wanted = pairing.wanted(model)
        if not theirs and not model.idle:
            yield Difference(MISSING, {}, wanted)
        total = sum(each.terms.get("size") or 0 for each in theirs)
        for piece in theirs:
            got = piece.terms | ({"size": total} if len(theirs) > 1 else {})
            for term, value in wanted.items():
                lacking = term not in got and term in INSTRUCTIONS and bool(value)
                if lacking or got.get(term, value) != value:
                    yield Difference(term, got, wanted)
