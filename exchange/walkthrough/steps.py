"""A finished walkthrough, as plain data that holds only what its viewer may see."""

from typing import Final, Literal, NamedTuple

from msgspec import Struct

from exchange.explain import visible
from exchange.explain.told import Told
from exchange.model.events import Event
from exchange.walkthrough.pictures import Check, Picture, Style
from exchange.walkthrough.statements import Quoted

Fate = Literal["filled", "away", "routed", "open", "cancelled", "rejected"]
Tone = Literal["", "trade", "stopped", "waiting"]


class Sight(NamedTuple):
    """Who is looking. An observer has no member."""

    member: str = ""
    xray: bool = True

    def owns(self, member: str) -> bool:
        return bool(member) and member == self.member

    def knows(self, member: str) -> bool:
        """Whether the viewer may see all about this member's orders."""
        return self.xray or self.owns(member)

    def see(self, event: Event, *, sent: bool = False) -> Event | None:
        return event if self.xray else visible(event, self.member, sent=sent)

    @property
    def you(self) -> str:
        """The member whom sentences speak to. X-ray names everyone, for a whole room to read."""
        return "" if self.xray else self.member


XRAY: Final = Sight()


class Part(Struct, frozen=True):
    """Some of an order's contracts, and what has become of them."""

    fate: Fate
    qty: int
    text: str
    price: int | None = None


class ShareLine(Struct, frozen=True):
    who: str
    style: Style
    size: int
    step: str
    working: str  # empty where the step's name says it all
    got: int
    rule: str
    price: int | None = None  # only where one allocation has several
    subject: bool = False

    @property
    def explained(self) -> str:
        return f"{self.step}: {self.working}" if self.working else self.step


class Step(Struct, frozen=True):
    label: str
    summary: str
    at: int
    text: str
    rule: str
    picture: Picture
    tone: Tone = ""
    arithmetic: str = ""
    details: tuple[Told, ...] = ()
    checks: tuple[Check, ...] = ()
    shares: tuple[ShareLine, ...] = ()
    tally: tuple[Part, ...] = ()  # all of the order's contracts, once the step is done
    around: int | None = None  # for steps that were left out: the command to open them by
    statement: Quoted | None = None  # the part of the rule that decided the step


class Walkthrough(Struct, frozen=True):
    order: str
    title: str
    outcome: str
    xray: bool
    steps: tuple[Step, ...]
    start: int = 1  # the step to open at

    @property
    def tally(self) -> tuple[Part, ...]:
        return self.steps[-1].tally

    @property
    def before(self) -> Picture:
        """The book as the order found it."""
        return self.steps[0].picture

    @property
    def after(self) -> Picture:
        """The book at the last step that shows a trade, or else at the last of all."""
        for step in reversed(self.steps):
            ladders = filter(None, (*step.picture.ladders, step.picture.strategy))
            taken = [box for x in ladders for row in x.rows for box in row.boxes if box.taken]
            # Once its balance is cancelled, an order's own box would seem to have filled in full.
            if taken and not (step.tone == "stopped" and any(box.subject for box in taken)):
                return step.picture
        return self.steps[-1].picture

    @property
    def rules(self) -> list[str]:
        """Each rule cited, in order of first mention."""
        cited: list[str] = []
        for step in self.steps:
            cited += (step.rule, step.statement.rule if step.statement else "")
            for lines in (step.checks, step.shares, step.details):
                cited += [line.rule for line in lines]
        return list(dict.fromkeys(filter(None, cited)))
