"""What goes into the reader besides the file, and what comes out."""

import datetime
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from exchange.model.prices import Lot
from exchange.model.terms import Right
from exchange.scenario.text import DateOrder, DecimalMark

Topic = Literal["symbol", "expiry", "right", "date", "date_order", "decimal_mark"]


class ChainError(ValueError):
    """The file holds no chain, and no answer would help."""


@dataclass(frozen=True, slots=True)
class Answers:
    """The user's answers about a file, by `Topic`. The first three fill only what a row lacks."""

    symbol: str = ""
    expiry: datetime.date | None = None
    right: Right | None = None  # of the left half, if there are two
    date: datetime.date | None = None
    date_order: DateOrder = ""
    decimal_mark: DecimalMark = ""
    stock: int | None = None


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


@dataclass(slots=True)
class Chain:
    """What was read from a file. While there are `questions`, there are no `series`."""

    series: list[Series] = field(default_factory=list)
    date: datetime.date | None = None
    stocks: dict[str, Stock] = field(default_factory=dict)  # by root
    questions: list[Question] = field(default_factory=list)
    skipped: list[Remark] = field(default_factory=list)
    notes: list[Remark] = field(default_factory=list)  # what was inferred, or is missing

    @property
    def roots(self) -> list[str]:
        return sorted({series.terms.root for series in self.series})

    @property
    def expiries(self) -> list[datetime.date]:
        return sorted({series.terms.expiry for series in self.series})

    def ask(self, topic: Topic, why: str) -> None:
        if all(question.topic != topic for question in self.questions):
            self.questions.append(Question(topic, why))
