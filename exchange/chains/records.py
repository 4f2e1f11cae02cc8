"""What goes into the reader besides the file, and what comes out."""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from typing import Final, Literal, NamedTuple

from exchange.model.prices import Lot
from exchange.model.terms import Right
from exchange.scenario.text import DateOrder, DecimalMark, shown

Topic = Literal[
    "symbol", "expiry", "right", "date", "date_order", "decimal_mark",
    "strike_scale", "price_scale", "columns",
]  # fmt: skip

IGNORE: Final = "ignore"
# What belongs to one series. Where calls stand beside puts, `call-` or `put-` goes before it.
OF_A_SERIES: Final = {
    "bid": "bid",
    "ask": "ask",
    "bid-size": "bid size",
    "ask-size": "ask size",
    "quote": "bid and ask",
    "sizes": "both sizes",
    "mid": "midpoint",
    "contract": "option symbol",
}
# What a column can mean, with the words that a page shows for it.
MEANINGS: Final = {
    IGNORE: "not read",
    "symbol": "class symbol",
    "expiry": "expiry",
    "strike": "strike",
    "right": "call or put",
    "is-call": "true for a call",
    "is-put": "true for a put",
    **OF_A_SERIES,
    **{f"{r}-{key}": f"{r} {words}" for r in ("call", "put") for key, words in OF_A_SERIES.items()},
    "date": "trading date",
    "last-trade": "last trade’s date",
    "stock": "stock price",
    "stock-bid": "stock bid",
    "stock-ask": "stock ask",
}
STRIKE_SCALES: Final = (1, 10, 100, 1000, 10000)
PRICE_SCALES: Final = (1, 100)


class Column(NamedTuple):
    """A column of the file, and what it was taken to mean."""

    key: str  # its header's line and its number from 1, as `4:12`
    name: str
    meaning: str
    examples: tuple[str, ...]
    basis: Literal["name", "values", "answer"]

    def __str__(self) -> str:
        return shown(self.name) if self.name else f"column {self.number}"

    @property
    def meaning_text(self) -> str:
        return MEANINGS[self.meaning]

    @property
    def number(self) -> str:
        return self.key.partition(":")[2]


class ChainError(ValueError):
    """No series can be read from the file. If it has `columns`, correcting those may help."""

    columns: tuple[Column, ...] = ()


class Limits(NamedTuple):
    """The most that a file may hold. A workbook's bytes are counted unpacked."""

    size: int
    lines: int


@dataclass(frozen=True)
class Answers:
    """The user's answers about a file, by `Topic`. The first three fill only what a row lacks."""

    symbol: str = ""
    expiry: datetime.date | None = None
    right: Right | None = None  # of the left half, if there are two
    date: datetime.date | None = None
    date_order: DateOrder = ""
    decimal_mark: DecimalMark = ""
    stock: int | None = None
    strike_scale: int | None = None  # what the file writes for a strike of one dollar
    price_scale: int | None = None
    columns: tuple[tuple[str, str], ...] = ()  # a column's name, number or key, and its meaning
    as_read: bool = False  # go on although the checks doubt the reading

    def __setstate__(self, state: dict[str, object] | list[object]) -> None:
        # Version 1.0 pickled the first seven values as a list.
        names = (each.name for each in fields(self))
        vars(self).update(state if isinstance(state, dict) else zip(names, state, strict=False))


class Question(NamedTuple):
    topic: Topic
    why: str


class Remark(NamedTuple):
    line: int  # 0 for the whole file
    text: str

    def __str__(self) -> str:
        return f"line {self.line}: {self.text}" if self.line else self.text


class Terms(NamedTuple):
    root: str
    expiry: datetime.date
    right: Right
    strike: int  # thousandths of a dollar

    @property
    def symbol(self) -> str:
        return f"{self.root}{self.expiry:%y%m%d}{self.right[0].upper()}{self.strike:08d}"


class Series(NamedTuple):
    terms: Terms
    bid: Lot | None
    offer: Lot | None
    line: int


class Stock(NamedTuple):
    bid: int
    offer: int


# Without slots, so that a pickle made before a field was added finds its default in the class.
@dataclass
class Chain:
    """What was read from a file. While there are `questions`, there are no `series`."""

    series: list[Series] = field(default_factory=list)
    date: datetime.date | None = None
    stocks: dict[str, Stock] = field(default_factory=dict)  # by root
    questions: list[Question] = field(default_factory=list)
    skipped: list[Remark] = field(default_factory=list)
    notes: list[Remark] = field(default_factory=list)  # what was inferred, or is missing
    columns: tuple[Column, ...] = ()

    @property
    def roots(self) -> list[str]:
        return sorted({series.terms.root for series in self.series})

    @property
    def expiries(self) -> list[datetime.date]:
        return sorted({series.terms.expiry for series in self.series})

    @property
    def unread(self) -> list[Column]:
        return [column for column in self.columns if column.meaning == IGNORE]

    def ask(self, topic: Topic, why: str) -> None:
        if all(question.topic != topic for question in self.questions):
            self.questions.append(Question(topic, why))


def listed(columns: Iterable[object], most: int = 40) -> str:
    """Columns' names for a sentence, each once."""
    names = list(dict.fromkeys(map(str, columns)))
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if names[most:] else "")
