"""A scenario's steps and events as plain data, for the terminal, the editor and the API."""

from typing import Any

from msgspec import to_builtins

from exchange.explain import holder, sentence, working
from exchange.model.clock import date_of, time_of_day
from exchange.model.events import Allocated, Event
from exchange.model.terms import side_name


def event_data(event: Event, you: str = "") -> dict[str, Any]:
    """The event's own fields, in cents and milliseconds, with its rule, time and sentence."""
    data: dict[str, Any] = _with_named_sides(to_builtins(event))
    data.pop("cites", None)
    if isinstance(event, Allocated):
        for row, share in zip(data["shares"], event.shares, strict=True):
            row |= {"reason": share.reason.partition(" ")[2], "working": working(share, event)}
    return data | {
        "reason": event.reason.partition(" ")[2],
        "rule": event.rule,
        "time": f"{date_of(event.at)}T{time_of_day(event.at)}",
        "text": sentence(event, you),
    }


def _with_named_sides(value: Any, key: str = "") -> Any:
    if isinstance(value, dict):
        return {name: _with_named_sides(item, name) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [_with_named_sides(item) for item in value]
    if key in ("side", "other_side") and isinstance(value, int):
        return side_name(value) if value else None
    return value


def event_lines(event: Event) -> list[str]:
    rule = "" if event.rule == "sandbox" else f" [{event.rule}]"
    told = [f"{time_of_day(event.at)}  {sentence(event)}{rule}"]
    if isinstance(event, Allocated):
        told += [
            f"{'':16}{holder(x.party)} gets {x.qty}: {working(x, event)} [{x.rule}]"
            for x in event.shares
        ]
    return told
