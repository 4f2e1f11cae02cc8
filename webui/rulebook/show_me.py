"""The small scenario behind each rule's "Show me"."""

from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple

from exchange.explain.told import Told, tell, worth_telling
from exchange.model.commands import SetRules, SetupStandard
from exchange.scenario.runner import play, read
from exchange.scenario.session import Session
from webui.base.narrated import NarratedScenario, narrated_files


class ExampleStep(NamedTuple):
    words: str
    script: str  # with its expectations
    commands: str
    told: list[Told]
    series: str  # the series that the floor shows
    strategy: str


@dataclass(frozen=True)
class Example:
    slug: str
    title: str
    rules: list[str]
    source: NarratedScenario

    @cached_property
    def steps(self) -> list[ExampleStep]:
        session, steps = Session(), []
        market = session.market
        for words, lines in self.source.passages():
            script = "\n".join(lines)
            commands = "\n".join(line for line in lines if not line.startswith("expect "))
            events = [
                event
                for played in play(session, read(commands))
                if not isinstance(played.line, SetRules | SetupStandard)
                for event in worth_telling(played.events)
            ]
            about = [event.instrument for event in events if event.order]
            series = next((name for name in about if name in market.books), "")
            strategy = next((name for name in about if name in market.strategies), "")
            steps.append(
                ExampleStep(words, script, commands, list(map(tell, events)), series, strategy)
            )
        return steps


@cache
def examples() -> dict[str, Example]:
    """The shipped examples, by slug."""
    files = narrated_files(Path(__file__).with_name("examples"))
    return {f.slug: Example(f.slug, f.title, f.tags["rules"].split(), f) for f in files}


def examples_of(rule_id: str) -> list[Example]:
    """A rule's examples: first those chiefly about it, then those under today's rules."""
    found = [example for example in examples().values() if rule_id in example.rules]
    return sorted(
        found,
        key=lambda each: (
            each.rules.index(rule_id),
            "rules before" in each.source.body,
            -len(each.rules),
        ),
    )
