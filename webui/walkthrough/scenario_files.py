"""A scenario's walkthroughs as one file: of one order, of each, or of its commands."""

from typing import Final

from django.template.loader import render_to_string

from exchange.scenario.runner import run
from exchange.scenario.session import Session
from exchange.walkthrough import Past, Walkthrough, walk, walk_commands
from webui.base.take_home import document, fits
from webui.walkthrough import pages

# What is left of a file for its orders, after its styles, its rules and its scenario.
_ROOM_FOR_ORDERS: Final = 900_000
_MOST_LISTED: Final = 2_000


def file_of(scenario: str, name: str, order: str = "") -> str:
    """Raises `ScenarioError` for a bad scenario, and `UnknownOrderError`."""
    session = run(scenario).session
    past = Past.of(session.history)
    if order:
        return pages.file(walk(past, order), scenario)
    ids = [record.id for record in session.history.orders()]
    if not ids:
        return pages.file(walk_commands(session.history.entries(), name), scenario)

    told: list[Walkthrough] = []
    size = 0
    for order_id in ids:
        told.append(walk(past, order_id))
        size += _size(told[-1])
        if size > _ROOM_FOR_ORDERS:
            break
    while not fits(file := _of_each(session, told, ids, name, scenario)) and len(told) > 1:
        del told[len(told) * 4 // 5 :]
    return file


def _size(walkthrough: Walkthrough) -> int:
    return len(
        " ".join(render_to_string("walkthrough/steps.html", {"walkthrough": walkthrough}).split())
    )


def _of_each(
    session: Session, told: list[Walkthrough], ids: list[str], name: str, scenario: str
) -> str:
    rest = ids[len(told) :]
    context = {
        "name": name,
        "walkthroughs": told,
        "rest": [(each, session.status(each)) for each in rest[:_MOST_LISTED]],
        "unlisted": len(rest[_MOST_LISTED:]),
    }
    return document(
        name,
        "walkthrough/each_order.html",
        context,
        styles=pages.STYLES,
        scripts=pages.SCRIPTS,
        scenario=scenario,
    )
