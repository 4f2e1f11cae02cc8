"""The shape of a rule's entry. Text is written for a buy; a sell is its mirror."""

from typing import Final, NamedTuple

from exchange.model.catalogue.filings import filing_name
from exchange.model.terms import Basis, Filing

BASES: Final[dict[Basis, str]] = {"F": "Filed text", "P": "Published", "A": "Assumption"}


class Statement(NamedTuple):
    basis: Basis
    text: str


class Source(NamedTuple):
    """Where a filing's Exhibit 5 prints the rule."""

    filing: Filing
    paragraph: str


class Before(NamedTuple):
    """What held until a filing took effect."""

    filing: Filing
    basis: Basis
    text: str

    @property
    def heading(self) -> str:
        return f"Before {filing_name(self.filing)}"


class Formerly(NamedTuple):
    """The number that the paragraph had until a filing took effect."""

    filing: Filing
    number: str

    @property
    def text(self) -> str:
        return f"Numbered {self.number} before {filing_name(self.filing)}"


class Rule(NamedTuple):
    id: str
    title: str
    statements: tuple[Statement, ...]  # the first is the gist
    sources: tuple[Source, ...]
    before: tuple[Before, ...]
    ended_by: Filing | None  # the filing that deleted it
    simulated: bool
    formerly: Formerly | None = None

    @property
    def basis(self) -> Basis:
        return self.statements[0].basis

    @property
    def gist(self) -> str:
        return self.statements[0].text

    @property
    def assumptions(self) -> list[str]:
        now = [each.text for each in self.statements if each.basis == "A"]
        return now + [f"{each.heading}: {each.text}" for each in self.before if each.basis == "A"]


def filed(text: str) -> Statement:
    return Statement("F", text)


def published(text: str) -> Statement:
    return Statement("P", text)


def assumed(text: str) -> Statement:
    return Statement("A", text)


def rule(
    rule_id: str,
    title: str,
    *parts: Statement | Source | Before | Formerly,
    ended_by: Filing | None = None,
    simulated: bool = True,
) -> Rule:
    return Rule(
        rule_id,
        title,
        tuple(part for part in parts if isinstance(part, Statement)),
        tuple(part for part in parts if isinstance(part, Source)),
        tuple(part for part in parts if isinstance(part, Before)),
        ended_by,
        simulated,
        next((part for part in parts if isinstance(part, Formerly)), None),
    )
