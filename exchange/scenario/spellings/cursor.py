"""A cursor that rewrites each argument as the language spells it, just before it is read.

It knows what belongs at each place, so an id or a member may be named `at`, `b` or `day`.
"""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any, Final, TypeVar

from exchange.scenario import slots as s
from exchange.scenario import text
from exchange.scenario.grammar import Cursor, Slot
from exchange.scenario.spellings import orders, quotes
from exchange.scenario.spellings.flags import KEYWORDS, flags
from exchange.scenario.spellings.series import joined_series
from exchange.scenario.spellings.tokens import (
    UnclearError,
    at,
    is_number,
    joined_duration,
    meanings,
    phrase,
    plain_price,
    plain_size,
    separated,
)
from exchange.scenario.text import TextError, shown

T = TypeVar("T")
Rewriter = Callable[[list[str]], list[str]]

_COMMANDS: Final = meanings(cancel="cxl, canc", modify="mod, amend, change")
_BEFORE_PRICE: Final = ("@", "at", "limit", "lmt")


class ForgivingCursor(Cursor):
    """Reads traders' spellings as well as the language's own."""

    def __init__(self, line: str) -> None:
        super().__init__(line)
        if words := self._words:
            words[0] = _COMMANDS.get(words[0].lower(), words[0])
            words[-1] = words[-1].rstrip(";") or words[-1]
        self._command = self.peek()
        # An order may have the id `order`, so the word is dropped only where an id follows it.
        if self._command == "cancel" and at(words, 1) == "order" and len(words) == 3:
            del words[1]

    def take(self, slot: Slot[T]) -> T:
        if self.peek():
            self._rewrite(self._rewriter(slot))
        return super().take(slot)

    def options(self, table: Mapping[str, Slot[Any] | None]) -> dict[str, Any]:
        if self._command == "modify":
            self._rewrite(orders.changes)
        elif self._command != "order":
            self._rewrite(lambda words: flags(separated(words), table))
        self._command = ""
        return super().options(table)

    def finish(self) -> None:
        if self.peek():
            raise TextError(f"{shown(self._words[self._next])} is one word too many")

    def _rewriter(self, slot: Slot[Any]) -> Rewriter:
        if not self._command:
            return list
        if self._command == "order":
            return orders.order_terms if slot is s.SIDE else list
        if "series" in slot.names:
            return joined_series
        if slot.choices:
            return partial(_keyword, slot)
        return _REWRITERS.get(slot, joined_duration if self._command == "set" else list)

    def _rewrite(self, rewriter: Rewriter) -> None:
        read = self._words[: self._next]
        try:
            self._words[self._next :] = rewriter(self._words[self._next :])
        except UnclearError as error:
            lines = (" ".join((*read, ending)) for ending in error.endings)
            raise UnclearError(str(error), *lines) from None


def unnamed_order(line: str) -> str:
    """The `order` line for an order that lacks its id or member, or nothing for any other line.

    `ID` and `MEMBER` stand for those, until a `Reader` that knows some puts them in.
    """
    words = Cursor(line).words
    keyword = at(words, 0) == "order"
    # `ordr b1 BRK buy` is a slip of another kind, and three words before the side are left to it.
    for start in range(keyword, 3):
        side, count = phrase(words[start:], orders.OPENERS)
        figure = plain_size(at(plain_price(words[start + count :]), 0))
        sized = start == 0 or is_number(figure)
        if not (count and sized) or (keyword and phrase(words[3:], orders.OPENERS)[1]):
            continue
        try:
            terms = orders.order_terms(words[start:])
        except UnclearError as error:
            # With several meanings none is chosen: the line that is offered will then list them.
            terms = list(error.endings) if len(error.endings) == 1 else words[start:]
        except TextError:
            terms = words[start:] if at(words, start) == "pay" else [side, *words[start + count :]]
        named = words[keyword:start]
        if len(named) == 1:
            named = ["ID", *named] if named[0].isupper() else [*named, "MEMBER"]
        return " ".join(("order", *(named or ("ID", "MEMBER")), *terms))
    return ""


def _keyword(slot: Slot[Any], words: list[str]) -> list[str]:
    meaning, count = phrase(words, KEYWORDS)
    return [meaning, *words[count:]] if meaning in slot.choices else words


def _price(words: list[str]) -> list[str]:
    words = separated(words)
    while at(words, 0) in _BEFORE_PRICE:
        words = words[1:]
    words = plain_price(words)
    return [words[0], *words[2:]] if at(words, 1) in ("limit", "lmt") else words


def _size(words: list[str]) -> list[str]:
    words = separated(words)
    return [*map(plain_size, words[:1]), *words[1:]]


def _duration(words: list[str]) -> list[str]:
    if len(words) == 1 and is_number(words[0]) and words[0][0] != "-":
        cause = f"{shown(words[0])} is not a duration without its unit"
        raise UnclearError(cause, f"{words[0]}ms", f"{words[0]}s")
    return joined_duration(words[1:] if at(words, 0) == "for" else words)


def _date(words: list[str]) -> list[str]:
    with suppress(TextError):
        return [str(text.date(" ".join(words[:3]))), *words[3:]]
    return words


_REWRITERS: Final[dict[Slot[Any], Rewriter]] = {
    s.PRICE: _price,
    s.QTY: _size,
    s.LOT: quotes.joined_lot,
    s.BID: quotes.two_sides,
    s.DURATION: _duration,
    s.DATE: _date,
}
