"""The scenario files that a person may open: those shipped with the sandbox, and their own."""

from functools import cache
from pathlib import Path
from typing import Final, NamedTuple

from django.contrib.auth.models import AnonymousUser, User
from django.urls import reverse

from exchange.scenario.text import decode
from webui.workbench.models import SavedScenario

_WEBUI: Final = Path(__file__).parent.parent


class Shelf(NamedTuple):
    """A folder of shipped scenarios, shown as one section of the library."""

    key: str
    title: str
    about: str
    folder: Path
    for_instructors: bool = False


SHELVES: Final = (
    Shelf("rules", "Rule examples", "What “Show me” plays.", _WEBUI / "rulebook"),
    Shelf("changes", "Rule changes", "What the ready comparisons play.", _WEBUI / "compare"),
    # A lesson's file holds its answers.
    Shelf("lessons", "Lessons", "Only instructors see these.", _WEBUI / "lessons", True),
    Shelf("tests", "The engine's tests", "Found in a checkout.", _WEBUI.parent / "tests/scenarios"),
)


class File(NamedTuple):
    key: str
    title: str
    text: str
    url: str

    @property
    def name(self) -> str:
        return self.key.rpartition("/")[2]


def title_of(text: str, otherwise: str) -> str:
    """The comment that a scenario begins with, or `otherwise` if there is none."""
    first = text.lstrip()[:200].partition("\n")[0]
    return (first.startswith("#") and first.strip("# \t\r")[:100]) or otherwise


def shipped(user: User | AnonymousUser) -> dict[Shelf, list[File]]:
    allowed = (shelf for shelf in SHELVES if user.is_staff or not shelf.for_instructors)
    return {shelf: _files(shelf) for shelf in allowed if _files(shelf)}


def saved(user: User | AnonymousUser) -> list[File]:
    own = SavedScenario.objects.filter(owner_id=user.pk or 0).order_by("-saved")
    return [File(f"saved/{x.pk}", x.name, x.text, x.get_absolute_url()) for x in own]


@cache
def _files(shelf: Shelf) -> list[File]:
    found = []
    # macOS leaves a binary ._NAME beside each file on a memory stick or in an archive.
    for path in sorted(shelf.folder.rglob("[!.]*.scn")):
        key = f"{shelf.key}/{path.relative_to(shelf.folder).with_suffix('').as_posix()}"
        text = decode(path.read_bytes())
        title = title_of(text, path.stem.replace("-", " ").capitalize())
        found.append(File(key, title, text, reverse("workbench:shipped", args=[key])))
    return found
