"""Keeps a long story short enough to follow, and says what it leaves out."""

from dataclasses import replace
from typing import Final

from exchange.explain.wording import count
from exchange.model import events as e
from exchange.walkthrough.drafts import Draft

# A story of up to this many steps is told whole, however alike they are.
_TOLD_WHOLE: Final = 30
_MOST_MINOR: Final = 16
_MOST_STEPS: Final = 60


def thinned(drafts: list[Draft], around: int) -> list[Draft]:
    """Keeps the first steps, the last, and those from command `around` on. Trades go last."""
    drafts = [
        draft
        for draft, after in zip(drafts, (*drafts[1:], None), strict=True)
        if not (isinstance(draft.seen, e.Quoted) and after and isinstance(after.seen, e.Quoted))
    ]
    if len(drafts) <= _TOLD_WHOLE:
        return drafts
    minor = [number for number, draft in enumerate(drafts) if draft.minor]
    dropped = _middle(drafts, minor, _MOST_MINOR, around)
    rest = [number for number in range(len(drafts)) if number not in dropped]
    dropped |= _middle(drafts, rest, _MOST_STEPS, around)

    kept: list[Draft] = []
    run: list[Draft] = []
    for number, draft in enumerate(drafts):
        if number in dropped:
            run.append(draft)
            continue
        kept += run if len(run) < 2 else [_summary(run)]
        kept.append(draft)
        run = []
    return kept


def _middle(drafts: list[Draft], numbers: list[int], most: int, around: int) -> set[int]:
    if len(numbers) <= most:
        return set()
    wanted = [n for n in numbers if around and drafts[n].moment.seq >= around][:most]
    return set(numbers[most // 2 : -most // 2]) - set(wanted)


def _summary(run: list[Draft]) -> Draft:
    kinds = ", ".join(dict.fromkeys(draft.label.lower() for draft in run))
    steps = count(len(run), "step")
    return replace(
        run[-1],
        moment=run[-1].moment._replace(checks=()),
        label="Meanwhile",
        summary=steps,
        text=f"{steps} are left out here: {kinds}.",
        rule="",
        tone="",
        arithmetic="",
        details=[],
        shares=(),
        # Steps that all came of the command before cannot be opened apart from it.
        around=run[0].moment.seq if run[0].moment.seq < run[-1].moment.seq else None,
    )
