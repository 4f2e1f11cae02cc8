"""What sets one side of a comparison apart, and how that overrides the scenario."""

from collections.abc import Sequence

from msgspec import Struct

from exchange.explain import sentence
from exchange.explain.wording import capital
from exchange.model.catalogue import describe_rules, filing_name
from exchange.model.commands import Command, SetParameter, SetRules
from exchange.model.events import Rejected
from exchange.model.parameters import PARAMETERS
from exchange.model.terms import FILINGS, Filing
from exchange.scenario.grammar import ScenarioError
from exchange.scenario.session import Session


class Variant(Struct, frozen=True):
    before: tuple[Filing, ...] | None = None  # None keeps the scenario's own `rules`
    settings: dict[str, int] = {}

    def resolved(self, commands: Sequence[Command]) -> "Variant":
        """This variant with the scenario's own filings filled in."""
        before = self.before
        if before is None:
            before = commands[0].before if commands and isinstance(commands[0], SetRules) else ()
        return Variant(tuple(each for each in FILINGS if each in before), self.settings)

    def opening(self) -> list[Command]:
        settings = [SetParameter("all", name, value) for name, value in self.settings.items()]
        return [SetRules(self.before or ()), *settings]

    def overrides(self, command: Command) -> bool:
        """A narrower `set` would beat the compared value, so it is passed over at any scope."""
        if isinstance(command, SetParameter):
            return command.name in self.settings
        return isinstance(command, SetRules)

    def script(self, commands: Sequence[Command]) -> list[Command]:
        """All the commands that this side runs."""
        kept = [command for command in commands if not self.overrides(command)]
        return [*self.resolved(commands).opening(), *kept]

    def start(self) -> Session:
        session = Session()
        for command in self.opening():
            for event in session.run(command):
                if isinstance(event, Rejected):
                    raise ScenarioError(f"{sentence(event)} [{event.rule}]")
        return session

    def title(self, other: "Variant") -> str:
        """A title that names whatever differs from the other side."""
        own, theirs = set(self.before or ()), set(other.before or ())
        parts = []
        if len(own ^ theirs) == len(FILINGS) and not (own and theirs):
            parts.append(describe_rules(own))
        else:
            for word, filings in (("before", own - theirs), ("after", theirs - own)):
                if names := [filing_name(each) for each in FILINGS if each in filings]:
                    parts.append(f"{word} {' and '.join(names)}")
        for name, parameter in PARAMETERS.items():
            value = self.settings.get(name)
            if value != other.settings.get(name):
                shown = "unchanged" if value is None else parameter.show(value)
                parts.append(f"{parameter.title} {shown}")
        return capital(", ".join(parts) or describe_rules(own))

    def described(self) -> str:
        """The whole variant in words."""
        in_force = [filing_name(each) for each in FILINGS if each not in (self.before or ())]
        filings = ", ".join(in_force) or "none of the five filings"
        settings = [f"{name} {PARAMETERS[name].show(n)}" for name, n in self.settings.items()]
        return "; ".join([filings if self.before else "all five filings", *settings])
