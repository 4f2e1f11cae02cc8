"""What a situation's script yields: commands, captions and pauses."""

from collections.abc import Iterator
from typing import Final, NamedTuple

from exchange.bots.narration import Cited, Wording
from exchange.model.clock import SECOND
from exchange.model.commands import Command

READING_TIME: Final = 7 * SECOND
_RULE_READING_TIME: Final = 4 * SECOND
# In place of a public caption, where the whole of it is known to every member.
SAME: Final = None
# These show a member only what is their own.
_PRIVATE_PANELS: Final = ("legging", "risk", "inbox")


class Say(NamedTuple):
    """Shows a caption, and lets `pause` of room time pass: by default, enough to read it.

    `text` is for X-ray and `public` for the member view, so it names no member and no hidden
    interest. Each names only figures in the panel that it looks at: what is to come goes in `then`,
    and the general `rule`, which both views show, may name any public figure.
    People can join in, so a caption is shown only if all went as `planned`. By default that is
    so unless one of the script's commands was rejected.
    """

    text: str
    public: str | None
    look: str = "ladder"
    then: str = ""
    pause: int | None = None
    planned: bool | None = None
    public_look: str = ""
    rule: Cited | None = None
    last: bool = False  # no caption follows

    @property
    def stays(self) -> int:
        if self.pause is not None:
            return self.pause
        # The last caption stays up after the end in any case.
        return READING_TIME + (_RULE_READING_TIME if self.rule and not self.last else 0)

    def wordings(self) -> tuple[Wording, Wording]:
        look = self.public_look or ("ladder" if self.look in _PRIVATE_PANELS else self.look)
        return (
            Wording(self.text, self.look, self.then, self.rule),
            Wording(self.public or self.text, look, rule=self.rule),
        )


class Pause(NamedTuple):
    """Lets room time pass, with no new caption."""

    pause: int


class Meanwhile(NamedTuple):
    """Routine work of the bots that must be done now, and is no part of the story."""

    commands: Iterator[Command]


Step = Command | Say | Pause | Meanwhile
Script = Iterator[Step]

UNPLANNED: Final = Say(
    "This time it went another way, because of other orders or settings in the room. "
    "The feed tells what happened.",
    SAME,
    "feed",
    last=True,
)
