"""Which rules a room or some files have exercised, and which not yet."""

from collections.abc import Mapping
from typing import NamedTuple

from exchange.model.catalogue import TOPICS
from exchange.scenario.expectations import cites


class Place(NamedTuple):
    """A link to a file, one of its lines, or a room's command."""

    label: str
    url: str  # empty for an uploaded file


class Covered(NamedTuple):
    """A rule, and where it was first exercised, if it was."""

    rule: str
    title: str
    place: Place | None


class Topic(NamedTuple):
    title: str
    rules: list[Covered]

    @property
    def exercised(self) -> int:
        return sum(rule.place is not None for rule in self.rules)


class Verdict(NamedTuple):
    """Whether one file passed."""

    place: Place
    problem: str  # empty if the file passes


class Coverage(NamedTuple):
    topics: list[Topic]
    files: list[Verdict]

    @property
    def exercised(self) -> int:
        return sum(topic.exercised for topic in self.topics)

    @property
    def total(self) -> int:
        return sum(len(topic.rules) for topic in self.topics)

    @property
    def failing(self) -> list[Verdict]:
        return [verdict for verdict in self.files if verdict.problem]


def topics(cited: Mapping[str, Place]) -> list[Topic]:
    """The simulated rules by topic, each with where it or a sub-paragraph was first cited."""

    def first(rule: str) -> Place | None:
        within = (place for each, place in cited.items() if cites(each, rule))
        return cited.get(rule) or next(within, None)

    return [
        Topic(title, [Covered(x.id, x.title, first(x.id)) for x in rules if x.simulated])
        for title, rules in TOPICS.items()
    ]
