"""What the rewriters share: the shapes of words, and the refusal that offers lines to type."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Final

from exchange.model.prices import dollars
from exchange.scenario.text import AmbiguousError

NUMBER: Final = r"[-+]?\$?[-+]?(?:[0-9][0-9.,]*|\.[0-9]+)"
_NUMBER: Final = re.compile(NUMBER)
_TIME_UNITS: Final = {
    **dict.fromkeys(("ms", "msec", "msecs", "millis", "millisecond", "milliseconds"), "ms"),
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), "s"),
    **dict.fromkeys(("m", "min", "mins", "minute", "minutes"), "min"),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), "h"),
}


class UnclearError(AmbiguousError):
    """Words with no single meaning. Each of `endings` could stand in their place."""

    def __init__(self, cause: str, *endings: str) -> None:
        super().__init__(cause)
        self.endings = tuple(dict.fromkeys(endings))


def is_number(word: str) -> bool:
    return bool(_NUMBER.fullmatch(word))


def plain_size(word: str) -> str:
    """`1.5k` as `1500`. Any other word stays as it is."""
    found = re.fullmatch(r"([-+]?[0-9]{1,6}(?:\.[0-9]{1,2})?)[kK]", word)
    return str(int(Decimal(found[1]) * 1000)) if found else word


def plain_price(words: list[str]) -> list[str]:
    """`95c` or `95 cents` as `0.95`, at the start of words where only a price can stand."""
    for count in (2, 1):
        written = " ".join(words[:count]).lower()
        if found := re.fullmatch(r"(-?[0-9]{1,6})(?:c| ?¢| ?cents?)", written):
            return [dollars(int(found[1])), *words[count:]]
    return words


def at(words: Sequence[str], index: int) -> str:
    """A word in lower case, or nothing past the end."""
    return words[index].lower() if index < len(words) else ""


def separated(words: Sequence[str]) -> list[str]:
    """The words with each `@` by itself, each `=` closed up, and no commas between them."""
    line = re.sub(r" ?= ?", "=", " ".join(words)).replace("@", " @ ").replace("$ ", "$")
    return re.sub(r"[,;]+(?= |$)|(?<=[A-Za-z]{3}),(?=[A-Za-z]{3}(?:[ ,]|$))", _space, line).split()


def _space(comma: re.Match[str]) -> str:
    """A comma within a flag's value, as in `contra=BRK,BRK2`, separates nothing."""
    word = comma.string[: comma.start()].rpartition(" ")[2]
    last = comma.string[comma.end() : comma.end() + 1] in ("", " ")
    return comma[0] if "=" in word and not last else " "


def phrase(words: Sequence[str], table: Mapping[str, str]) -> tuple[str, int]:
    """The meaning of the longest phrase that starts the words, and its length, or a length of 0."""
    for count in range(min(len(words), 4), 0, -1):
        key = re.sub("[-_]", " ", " ".join(words[:count]).lower()).replace("'", "")
        if key in table:
            return table[key], count
    return "", 0


def meanings(**spellings: str) -> dict[str, str]:
    """A table for `phrase`, from each meaning's spellings with commas between them."""
    return {each: meaning for meaning, listed in spellings.items() for each in listed.split(", ")}


def joined_duration(words: list[str]) -> list[str]:
    """`2 seconds` as `2s`, at the start of the words."""
    for count in (2, 1):
        found = re.fullmatch(r"([0-9.,]+) ?([a-z]+)", " ".join(words[:count]).lower())
        if found and found[2] in _TIME_UNITS:
            return [found[1] + _TIME_UNITS[found[2]], *words[count:]]
    return words
