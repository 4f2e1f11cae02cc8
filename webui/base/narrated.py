"""Reads the shipped scenario files whose comments are shown to the user.

The first comment is the title, and those right under it are `# name: value` tags. After that, each
comment introduces a step: the lines that follow it.
"""

from collections.abc import Iterator
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple


class NarratedStep(NamedTuple):
    """One step: a comment and the scenario lines under it."""

    words: str
    lines: list[str]


class NarratedScenario(NamedTuple):
    """A scenario file, split into its title, tags and body."""

    slug: str
    title: str
    tags: dict[str, str]
    body: str  # all but the title and the tags

    def passages(self) -> list[NarratedStep]:
        """The body's steps. Lines before the first comment are set-up, and join the first."""
        found = [NarratedStep("", [])]
        for line in filter(None, self.body.splitlines()):
            if line.startswith("#") and found[-1].words and not found[-1].lines:
                # A long comment goes on over several lines.
                found[-1] = NarratedStep(f"{found[-1].words} {line.lstrip('# ')}", [])
            elif line.startswith("#"):
                found.append(NarratedStep(line.lstrip("# "), []))
            else:
                found[-1].lines.append(line)
        set_up, first, *rest = found
        return [NarratedStep(first.words, set_up.lines + first.lines), *rest]


def narrated_files(folder: Path) -> Iterator[NarratedScenario]:
    # macOS leaves a binary ._NAME beside each file on a memory stick or in an archive.
    for path in sorted(folder.glob("[!.]*.scn")):
        lines = path.read_text(encoding="utf-8").splitlines()
        title, *tags = (line[2:] for line in takewhile(lambda line: line.startswith("# "), lines))
        named = {name: value for name, _, value in (tag.partition(": ") for tag in tags)}
        yield NarratedScenario(path.stem, title, named, "\n".join(lines[1 + len(tags) :]) + "\n")
