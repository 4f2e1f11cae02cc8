"""The paths through the course, one for each job. A lesson's `path` line puts it in one."""

from typing import Final, NamedTuple

from webui.course import library
from webui.course.lesson import Lesson
from webui.course.rounds import Generator
from webui.errors import Gone


class Path(NamedTuple):
    key: str
    title: str
    about: str

    @property
    def lessons(self) -> dict[str, Lesson]:
        return {key: each for key, each in library.course().items() if self.key in each.paths}

    @property
    def generators(self) -> dict[str, Generator]:
        return {key: each for key, each in library.GENERATORS.items() if self.key in each.paths}

    @property
    def length(self) -> str:
        """The lessons' estimated time, rounded up to five minutes."""
        total = sum(lesson.minutes for lesson in self.lessons.values())
        hours, minutes = divmod(total + -total % 5, 60)
        return (
            " ".join(f"{n} {unit}" for n, unit in ((hours, "h"), (minutes, "min")) if n) or "0 min"
        )


PATHS: Final = {
    each.key: each
    for each in (
        Path("operations", "Operations", "Run the market: openings, halts, settings, incidents."),
        Path("surveillance", "Surveillance", "Tell a fair trade from a violation."),
        Path("support", "Member support", "Tell a member what became of an order, and why."),
        Path("testing", "Testing", "Work out what the engine must do, to the contract."),
    )
}


def find(key: str) -> Path:
    if key not in PATHS:
        raise Gone("There is no such path.")
    return PATHS[key]
