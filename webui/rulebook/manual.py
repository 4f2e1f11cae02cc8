"""The manual's pages that are made from the catalogue: `python -m webui.rulebook.manual`."""

import textwrap
from collections.abc import Iterable, Sequence
from pathlib import Path

from exchange.model.catalogue import BASES, LEFT_OUT, RULES, TOPICS
from webui.rulebook import parameter_rows

_WIDTH = 120
_NOTE = "<!-- Made by `python -m webui.rulebook.manual`. Change the source, not this page. -->"


def _table(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (head, ["---"] * len(head), *rows))


def _bullets(items: Iterable[str]) -> str:
    return "\n".join(_wrapped(f"- {item}", "  ") for item in items)


def _wrapped(text: str, indent: str = "") -> str:
    return textwrap.fill(text, _WIDTH, subsequent_indent=indent, break_on_hyphens=False)


def assumptions() -> str:
    parts = [
        _NOTE,
        "# Assumptions, and what is not simulated",
        _wrapped(
            "The five filings print only the paragraphs that they change. Nasdaq's published "
            "material fills some of the gaps, and the sandbox assumes the rest. The real exchange "
            "may differ on anything below. Text is written for a buy; a sell is its mirror. "
            "Assumed defaults are marked in [parameters](parameters.md)."
        ),
    ]
    for topic, rules in TOPICS.items():
        if assumed := [rule for rule in rules if rule.assumptions]:
            parts.append(f"## {topic}")
        for rule in assumed:
            parts += [f"### `{rule.id}` {rule.title}", _bullets(rule.assumptions)]
    duties = [(f"`{r.id}` {r.title}", r.gist) for r in RULES.values() if not r.simulated]
    left_out = [f"**{what}.** {detail}" for what, detail in [*duties, *LEFT_OUT.items()]]
    parts += ["## Not simulated", _bullets(left_out)]
    return "\n\n".join(parts) + "\n"


def parameters() -> str:
    head = ("name", "what it sets", "default", "default's basis", "range", "down to", "rule")
    rows = [
        (f"`{r.name}`", r.title, r.default, BASES[r.basis], r.allowed, r.narrowest, f"`{r.rule}`")
        for r in parameter_rows.rows()
    ]
    parts = [
        _NOTE,
        "# Parameters",
        "Set a parameter on a room's Admin screen, or with `set SCOPE NAME VALUE`. The scope is "
        "`all`, a category, a class or a series. The narrowest setting wins, and any setting "
        "beats a default. A value out of range is refused under the rule in the last column. A "
        "change applies to what arrives afterwards; a running timer keeps its end.",
        _table(head, rows),
    ]
    return "\n\n".join(parts) + "\n"


PAGES = {"assumptions.md": assumptions, "parameters.md": parameters}

if __name__ == "__main__":
    for name, page in PAGES.items():
        (Path("docs") / name).write_text(page(), encoding="utf-8", newline="\n")
