"""`{% load walkthrough %}`: the parts of a picture, and the filters that its words need."""

import re
from collections.abc import Sequence
from typing import Final

from django import template
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from exchange.model.clock import duration, time_of_day
from exchange.model.prices import dollars
from exchange.model.terms import BUY, SELL
from exchange.walkthrough.ladders import height
from exchange.walkthrough.pictures import Cross, Ladder, Period, Row
from exchange.walkthrough.steps import Part, Step
from webui.walkthrough import bars

register = template.Library()
register.filter("dollars", dollars)
register.filter("time_of_day", time_of_day)

_FIGURE: Final = re.compile(
    r"((?<![\w.:-])(?<![)\d]\()[$-]?\d(?:[\d,.:]*\d)?(?:ms|s|%)?(?![\w(-]|\.\d))"
)
_SIDES: Final = {BUY: ("buy", "bid"), SELL: ("sell", "offer"), 0: ("", "")}


@register.filter
def figures(text: str) -> SafeString:
    """Plain text with its sizes and prices in bold."""
    pieces = enumerate(_FIGURE.split(text))
    marked = ((format_html("<b>{}</b>", piece) if n % 2 else piece,) for n, piece in pieces)
    return format_html_join("", "{}", marked)


@register.filter
def since(step: Step, first: Step) -> str:
    """How long after the first step, to the millisecond while that matters."""
    gap = step.at - first.at
    if gap < 10_000:
        return f"· {duration(gap)} after step 1" if gap else ""
    minutes, seconds = divmod(gap // 1000, 60)
    return f"· {f'{minutes:,} min ' if minutes else ''}{seconds}s after step 1"


@register.inclusion_tag("walkthrough/ladder.html")
def ladder(drawn: Ladder) -> dict[str, object]:
    lines: list[tuple[float, dict[str, object]]] = [
        (height(row), _row(row, drawn.scale)) for row in drawn.rows
    ]
    for mark in drawn.marks:
        lines.append((mark.price + mark.side / 2, {"mark": mark}))
    return {"ladder": drawn, "lines": [line for _, line in sorted(lines, key=lambda x: -x[0])]}


def _row(row: Row, scale: int) -> dict[str, object]:
    tone, word = _SIDES[row.side]
    if all(box.note == "stop" for box in row.boxes):
        word = "stop"
    told = (
        f"{box.label}{' (this order)' * box.subject}: {bars.amount(box)}"
        + (f", {box.taken_now:,} taken in this step" if box.taken_now else "")
        for box in row.boxes
    )
    return {
        "row": row,
        "price": "Market" if row.price is None else dollars(row.price),
        "tone": tone,
        "word": word,
        "bar": bars.of_boxes(row.boxes, scale),
        "told": "; ".join(told),
        "now": any(box.taken_now for box in row.boxes),
    }


@register.simple_tag
def tally_bar(parts: Sequence[Part]) -> bars.Bar:
    return bars.of_parts(parts)


@register.inclusion_tag("walkthrough/period.html")
def period(timer: Period) -> dict[str, object]:
    length, gone = timer.end - timer.start, timer.now - timer.start
    if timer.ended:
        state = "time is up" if gone >= length else f"ended early, after {duration(gone)}"
    else:
        state = f"{duration(length - gone)} left"
    arrivals = [
        (bars.percent(at - timer.start, length), f"{who} at {duration(at - timer.start)}")
        for at, who in timer.arrivals
    ]
    return {
        "title": f"{timer.title}, {duration(length)}",
        "state": state,
        "gone": bars.percent(gone, length),
        "arrivals": arrivals,
    }


@register.inclusion_tag("walkthrough/cross.html")
def cross(drawn: Cross) -> dict[str, object]:
    most = max((max(row.buyers, row.sellers) for row in drawn.rows), default=1)
    rows = [
        {
            "row": row,
            "paired_width": bars.percent(row.paired, most),
            "sides": (
                ("buy", f"{row.buyers:,}", bars.percent(row.buyers, most)),
                ("sell", f"{row.sellers:,}", bars.percent(row.sellers, most)),
            ),
        }
        for row in drawn.rows
    ]
    return {"cross": drawn, "rows": rows}
