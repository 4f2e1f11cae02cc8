"""The geometry of a bar of boxes, drawn to scale.

A served page has no inline styles, so widths are SVG attributes. The server cannot know the
screen, so it says how wide a bar's track must be for each label, and the stylesheet does the rest.
"""

from collections.abc import Sequence
from typing import Final, NamedTuple

from exchange.walkthrough.pictures import Box
from exchange.walkthrough.steps import Part

# The widths of a track, in em, for which the stylesheet has `from-` and `below-` classes.
_TRACKS: Final = (8, 12, 16, 20, 24, 28, 34, 42, 56, 70)
_CHARACTER_EM: Final = 0.52
_PADDING_EM: Final = 0.9
# So that one contract in a thousand can still be seen.
_LEAST_WIDTH: Final = 0.012


class Segment(NamedTuple):
    """One box. Its widths are percentages, written out."""

    x: str
    width: str
    style: str
    lines: tuple[str, ...]
    short: tuple[str, ...]  # for where `lines` do not fit
    inside: str  # the classes of `lines` in the box, or empty if they never fit
    short_inside: str
    beside: str  # the classes of `lines` beside the bar, or empty if they always fit
    taken: str = ""
    now_x: str = ""
    now: str = ""
    hidden_x: str = ""


class Bar(NamedTuple):
    width: str
    segments: list[Segment]
    cut: bool  # it is longer than the track, and not to scale


def percent(part: float, whole: float) -> str:
    return f"{100 * part / (whole or 1):.4g}%"


def amount(box: Box) -> str:
    text = f"{box.taken:,} of {box.size:,}" if box.taken else f"{box.size:,}"
    return f"{text} · {box.note}" if box.note else text


def of_boxes(boxes: Sequence[Box], scale: int) -> Bar:
    labels = [
        ((box.label, amount(box)), (box.label.split()[0], f"{box.taken or box.size:,}"))
        for box in boxes
    ]
    styles = [f"{box.style} subject" if box.subject else box.style for box in boxes]
    bar = _bar([box.size for box in boxes], scale, styles, labels)
    for index, box in enumerate(boxes):
        bar.segments[index] = bar.segments[index]._replace(
            taken=percent(box.taken, box.size) if box.taken else "",
            now_x=percent(box.taken - box.taken_now, box.size),
            now=percent(box.taken_now, box.size) if box.taken_now else "",
            hidden_x=percent(box.size - box.hidden, box.size) if box.hidden else "",
        )
    return bar


def of_parts(parts: Sequence[Part]) -> Bar:
    styles = [f"{part.fate} {'odd' if n % 2 else 'even'}" for n, part in enumerate(parts)]
    labels = [((part.text,), (f"{part.qty:,}",)) for part in parts]
    return _bar([part.qty for part in parts], sum(part.qty for part in parts), styles, labels)


def _bar(
    sizes: list[int],
    scale: int,
    styles: list[str],
    labels: Sequence[tuple[tuple[str, ...], tuple[str, ...]]],
) -> Bar:
    widths = [max(size / max(scale, sum(sizes), 1), _LEAST_WIDTH) for size in sizes]
    total, x, segments = sum(widths), 0.0, []
    for width, style, (lines, short) in zip(widths, styles, labels, strict=True):
        needs, short_needs = (_track_for(each, width / max(total, 1)) for each in (lines, short))
        below = f"below-{needs}" if needs else "below-any"
        segments.append(
            Segment(
                *(percent(x, total), percent(width, total), style, lines, short),
                f"from-{needs}" if needs else "",
                f"from-{short_needs} {below}" if short_needs and short_needs != needs else "",
                below,
            )
        )
        x += width
    return Bar(percent(min(total, 1), 1), segments, sum(sizes) > scale)


def _track_for(lines: tuple[str, ...], width: float) -> int:
    """The narrowest track in which the lines fit this part of it, or 0 if there is none."""
    needed = (max(map(len, lines)) * _CHARACTER_EM + _PADDING_EM) / width
    return next((track for track in _TRACKS if track >= needed), 0)
