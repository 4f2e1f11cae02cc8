"""The geometry of a bar of boxes, drawn to scale.

A served page has no inline styles, so widths are SVG attributes. The server cannot know the
screen, so it says how wide a bar's track must be for each label, and the stylesheet does the rest.
"""

from collections.abc import Sequence
from string import ascii_uppercase
from typing import Final, NamedTuple

from exchange.model.prices import dollars
from exchange.walkthrough.pictures import Box
from exchange.walkthrough.steps import Part

# The widths of a track, in em, for which the stylesheet has `from-` and `below-` classes.
_TRACKS: Final = (8, 12, 16, 20, 24, 28, 34, 42, 56, 70)
# The width of a label's character. Members' names are in capitals, which are wider.
_CHARACTER_EM: Final = 0.49
_WIDER_EM: Final = dict.fromkeys(ascii_uppercase, 0.6) | dict.fromkeys("MW★◇", 0.82)
_PADDING_EM: Final = 0.8
# So that one contract in a thousand can still be seen.
_LEAST_WIDTH: Final = 0.012


class Label(NamedTuple):
    """One way to name a box: the lines in it, and the words beside the bar that complete them."""

    inside: tuple[str, ...]
    beside: tuple[str, str] | None = None
    classes: str = ""  # the widths of track for which it is the one shown


class Segment(NamedTuple):
    """One box. Its widths are percentages, written out."""

    x: str
    width: str
    style: str
    labels: list[Label]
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
    return f"{_size(box)} · {box.note}" if box.note else _size(box)


def of_boxes(boxes: Sequence[Box], scale: int) -> Bar:
    styles = [f"{box.style} subject" if box.subject else box.style for box in boxes]
    bar = _bar([box.size for box in boxes], scale, styles, [_of_box(box) for box in boxes])
    for index, box in enumerate(boxes):
        bar.segments[index] = bar.segments[index]._replace(
            taken=percent(box.taken, box.size) if box.taken else "",
            now_x=percent(box.taken - box.taken_now, box.size),
            now=percent(box.taken_now, box.size) if box.taken_now else "",
            hidden_x=percent(box.size - box.hidden, box.size) if box.hidden else "",
        )
    return bar


def of_parts(parts: Sequence[Part]) -> Bar:
    sizes = [part.qty for part in parts]
    return _bar(sizes, sum(sizes), [part.fate for part in parts], [_of_part(x) for x in parts])


def _size(box: Box) -> str:
    return f"{box.taken:,} of {box.size:,}" if box.taken else f"{box.size:,}"


def _of_box(box: Box) -> list[Label]:
    whole = (box.label, amount(box))
    note = [Label((box.label, _size(box)), (box.label, box.note))] if box.note else []
    return [
        Label(whole),
        *note,
        Label((box.label.split()[0], f"{box.size:,}"), whole),
        Label((), whole),
    ]


def _of_part(part: Part) -> list[Label]:
    qty, whole = f"{part.qty:,}", ("", part.text)
    where = "away " * (part.fate == "away")
    brief = [Label((f"{qty} {where}at {dollars(part.price)}",))] if part.price is not None else []
    return [Label((part.text,)), *brief, Label((qty,), whole), Label((), whole)]


def _bar(sizes: list[int], scale: int, styles: list[str], labels: list[list[Label]]) -> Bar:
    widths = [max(size / max(scale, sum(sizes), 1), _LEAST_WIDTH) for size in sizes]
    total, x, segments = sum(widths), 0.0, []
    for width, style, choices in zip(widths, styles, labels, strict=True):
        fitted = _fitted(choices, width / max(total, 1))
        segments.append(Segment(percent(x, total), percent(width, total), style, fitted))
        x += width
    return Bar(percent(min(total, 1), 1), segments, sum(sizes) > scale)


def _width_of(line: str) -> float:
    return sum(_WIDER_EM.get(character, _CHARACTER_EM) for character in line)


def _fitted(choices: list[Label], width: float) -> list[Label]:
    """Of labels from the fullest down, those that some track would show in a box of this width."""
    fitted, below = [], 0
    for label in choices:
        longest = max(map(_width_of, label.inside), default=0)
        needed = (longest + _PADDING_EM) / width
        track = next((each for each in _TRACKS if each >= needed), None) if longest else 0
        if track is not None and (not below or track < below):
            classes = [f"from-{track}"] * bool(track) + [f"below-{below}"] * bool(below)
            fitted.append(label._replace(classes=" ".join(classes)))
            below = track
    return fitted
