"""A sweep laid out for templates/whatif/chart.html. Any page can show one, with its slider.

Every place across is a percentage, so that the chart stretches while its text does not.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Final, NamedTuple

from exchange.whatif.axes import round_step
from exchange.whatif.outcome import Outcome
from exchange.whatif.sweep import Boundary, Sweep

_MOST_PARTIES: Final = 9
_MEMBER_SHADES: Final = 6
_PLOT_PIXELS: Final = 230
_LANE_PIXELS: Final = 20
_MOST_LANES: Final = 4
# A character's width, as a percentage of the narrowest chart that shows boundaries' names.
_CHARACTER: Final = 0.78
_UNFILLED: Final = {"open": "still open", "cancelled": "cancelled", "rejected": "rejected"}


class Place(NamedTuple):
    x: str
    y: str
    text: str
    anchor: str = "middle"


class Band(NamedTuple):
    name: str
    tone: str
    sizes: list[int]
    path: str
    label: Place | None


class Line(NamedTuple):
    number: int
    value: str
    previous: str
    name: str
    rules: list[str]
    also: str
    told: str
    told_at: str
    x: str
    y: int
    label: Place | None


class Chart(NamedTuple):
    name: str  # of what varies
    title: str
    labels: list[str]
    bands: list[Band]
    lines: list[Line]
    across: list[Place]
    up: list[Place]
    sent: Place | None
    picked: int
    most: int
    top: int
    plot: int
    height: int
    rows: list[tuple[str, list[int], str]]
    data: dict[str, object]  # for the slider


def chart(found: Sweep, sent: int | None = None, picked: int | None = None) -> Chart:
    """`sent` is the value that the order really had, and `picked` where the slider starts."""
    axis, values = found.range.axis, found.range.values
    labels, count = [axis.show(value) for value in values], len(values)
    outcomes = [row.outcome for row in found.rows]
    series = _series(outcomes)
    most = max(1, *(sum(column) for column in zip(*(x for *_, x in series), strict=True)))
    bands = list(_bands(series, most))
    lines = list(_lines(found))
    top = max((line.y for line in lines), default=0) + _LANE_PIXELS

    def middle(index: int) -> str:
        return _percent((index + 0.5) / count)

    def nearest(value: int) -> int:
        return min(range(count), key=lambda index: abs(values[index] - value))

    stride = round_step(count / 7)
    ticks = [
        i for i in range(count) if axis.tick(values[i]) // (found.range.step or 1) % stride == 0
    ]
    fullest = max(found.rows, key=lambda row: row.outcome.filled).value
    in_range = sent is not None and values[0] <= sent <= values[-1]
    notes = [f"rejected by {x.rule}" if x.rejected else x.lots for x in outcomes]
    return Chart(
        axis.name,
        axis.title,
        labels,
        bands,
        lines,
        [Place(middle(index), "", labels[index]) for index in ticks or [0]],
        [
            Place("0", _percent(1 - n / most), f"{n:,}")
            for n in range(0, most + 1, round_step(most / 4))
        ],
        Place(middle(nearest(sent)), "", axis.show(sent))
        if sent is not None and in_range
        else None,
        nearest(fullest if picked is None else picked),
        most,
        top,
        _PLOT_PIXELS,
        top + _PLOT_PIXELS + 42,
        [(labels[i], [band.sizes[i] for band in bands], notes[i]) for i in range(count)],
        {
            "name": axis.name,
            "labels": labels,
            "summaries": [x.summary for x in outcomes],
            "bands": [{"name": band.name, "sizes": band.sizes} for band in bands],
        },
    )


def _series(outcomes: Sequence[Outcome]) -> list[tuple[str, str, list[int]]]:
    """Each band's name, tone and sizes, from the bottom up: in the order that they trade."""
    totals: Counter[str] = Counter()
    sources = {}
    for outcome in sorted(outcomes, key=lambda x: -len(x.takes)):
        for take in outcome.takes:
            totals[take.who] += take.qty
            sources[take.who] = take.source
    chief = {who for who, _ in totals.most_common(_MOST_PARTIES)}
    shares = [outcome.by_party for outcome in outcomes]
    series, members = [], 0
    for who in (who for who in totals if who in chief):
        tone: str = sources[who]
        if tone == "member":
            tone, members = f"member-{members % _MEMBER_SHADES}", members + 1
        series.append((who, tone, [each.get(who, 0) for each in shares]))
    rest = [sum(qty for who, qty in each.items() if who not in chief) for each in shares]
    series.append(("others", "others", rest))
    series += ((name, x, [getattr(each, x) for each in outcomes]) for x, name in _UNFILLED.items())
    return [each for each in series if any(each[2])] or series[-1:]


def _bands(series: Sequence[tuple[str, str, list[int]]], most: int) -> Iterator[Band]:
    count = len(series[0][2])
    floor = [0] * count
    for name, tone, sizes in series:
        roof = [under + size for under, size in zip(floor, sizes, strict=True)]
        there = "".join(f"V{most - y}H{i + 1}" for i, y in enumerate(roof))
        back = "".join(f"V{most - floor[i]}H{i}" for i in reversed(range(count)))
        yield Band(
            name,
            tone,
            sizes,
            f"M0 {most - floor[0]}{there}{back}Z",
            _label(name, floor, roof, most),
        )
        floor = roof


def _label(name: str, floor: list[int], roof: list[int], most: int) -> Place | None:
    """The name, where the band has most room for it, if it has enough anywhere."""
    count = len(floor)
    width = min(count, int(count * (len(name) + 3) * _CHARACTER / 100) + 1)
    room, start = max(
        (min(roof[i : i + width]) - max(floor[i : i + width]), i) for i in range(count - width + 1)
    )
    if room * _PLOT_PIXELS / most < 13:
        return None
    y = max(floor[start : start + width]) + room / 2
    x = start + width / 2
    if x / count > 0.8:
        return Place(_percent((start + width) / count - 0.005), _percent(1 - y / most), name, "end")
    return Place(_percent(x / count), _percent(1 - y / most), name)


def _lines(found: Sweep) -> Iterator[Line]:
    """Each boundary's name goes in the highest lane with room, clear of the lines to come."""
    axis, values = found.range.axis, found.range.values
    places = [100 * bisect_left(values, each.value) / len(values) for each in found.boundaries]
    taken: list[list[tuple[float, float]]] = [[] for _ in range(_MOST_LANES)]
    for number, (each, x) in enumerate(zip(found.boundaries, places, strict=True), 1):
        text = f"from {axis.show(each.value)}: {each.name}"
        width = (len(text) + 3) * _CHARACTER
        right, left, bare = (x - 1.2, x + width), (x - width, x + 1.2), (x - 1.2, x + 1.2)
        later = [other for other in places if other > x]
        crowded = bool(later) and later[0] < right[1]
        spans = [left, right] if crowded else [right, left]
        options = [(lane, span) for lane in range(_MOST_LANES) for span in spans]
        options += [(lane, bare) for lane in range(_MOST_LANES)]
        lane, span = next(
            (
                (lane, span)
                for lane, span in options
                if span[0] > -3 and span[1] < 101.5 and _clear(taken, lane, span)
            ),
            (_MOST_LANES - 1, bare),
        )
        taken[lane].append(span)
        for below in taken[lane + 1 :]:
            below.append((x - 0.2, x + 0.2))
        y = lane * _LANE_PIXELS + _LANE_PIXELS // 2
        label = Place(_percent(x / 100), str(y), text, "end" if span is left else "start")
        yield Line(
            number,
            axis.show(each.value),
            axis.show(each.previous),
            each.name,
            each.rules,
            _also(each),
            each.told,
            axis.show(each.told_at),
            label.x,
            y,
            None if span is bare else label,
        )


def _clear(taken: list[list[tuple[float, float]]], lane: int, span: tuple[float, float]) -> bool:
    return all(span[1] <= low or high <= span[0] for low, high in taken[lane])


def _also(boundary: Boundary) -> str:
    names = [*(mark.name for mark in boundary.begins), *(mark.ended for mark in boundary.ends)]
    rest = [name for name in dict.fromkeys(names) if name not in boundary.name]
    return f"Also: {'; '.join(rest)}." if rest else ""


def _percent(part: float) -> str:
    return f"{100 * part:.2f}%"
