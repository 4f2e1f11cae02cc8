"""The walkthrough of every order and quote in every scenario file agrees with the engine."""

from collections import Counter
from pathlib import Path

import pytest

from exchange.model.commands import EnterQuote
from exchange.scenario.language import write
from exchange.scenario.runner import commands
from exchange.scenario.session import Session
from exchange.simulation.runs import RUN_LENGTH, simulate
from exchange.walkthrough import XRAY, Past, Sight, walk

ROOT = Path(__file__).parents[2]
FILES = sorted(path for folder in ("tests", "webui") for path in (ROOT / folder).rglob("*.scn"))
FOLDERS = sorted({path.parent for path in FILES})


def played(text):
    session = Session()
    for command in commands(text):
        session.run(command)
    return session


def check_order(session, record, walkthrough):
    parts = Counter()
    for part in walkthrough.tally:
        assert part.qty > 0
        parts[part.fate, part.price] += part.qty
    expected = Counter()
    for fill in session.history.fills(record.id):
        expected["away" if fill.exchange else "filled", fill.price] += fill.qty
    expected["cancelled", None] = record.cancelled
    expected["rejected", None] = record.qty * record.rejected
    if live := session.market.orders.get(record.id) or session.market.orders.get(record.twin):
        expected["routed", None] = getattr(live, "routed", 0)
        expected["open", None] = live.outstanding - expected["routed", None]
        assert walkthrough.steps[-1].label == "Waiting"
    assert parts == +expected
    assert parts.total() == record.qty

    total = record.qty
    changed = any(step.label == "Changed" for step in walkthrough.steps)
    for step in walkthrough.steps:
        assert changed or sum(part.qty for part in step.tally) == total, step.text


def check_pictures(walkthrough):
    """What a step shades is what its tally gained, and no box gives more than it has."""
    traded = 0
    for step in walkthrough.steps:
        ladders = [*step.picture.ladders, *filter(None, [step.picture.strategy])]
        boxes = [box for ladder in ladders for row in ladder.rows for box in row.boxes]
        assert all(0 <= box.taken_now <= box.taken <= box.size and box.size for box in boxes)
        before, traded = traded, sum(part.qty for part in step.tally if part.fate == "filled")
        if step.label == "Trades" and not step.picture.net and walkthrough.order.count(":") == 0:
            as_maker = sum(box.taken_now for box in boxes if box.subject)
            assert (as_maker or sum(box.taken_now for box in boxes)) == traded - before, step.text


def check_session(session):
    past = Past.of(session.history)
    for record in session.history.orders():
        for sight in (XRAY, Sight(record.member, xray=False)):
            walkthrough = walk(past, record.id, sight)
            check_order(session, record, walkthrough)
            check_pictures(walkthrough)
    for trade in session.history.trades():
        for sight in (XRAY, Sight(trade.event.maker.member, xray=False), Sight(xray=False)):
            walkthrough = walk(past, sight=sight, trade=trade.event.trade)
            step = walkthrough.steps[walkthrough.start - 1]
            assert (step.tone, step.at) == ("trade", trade.event.at), (trade, sight)
    quotes = (x.command for x in session.history.entries() if isinstance(x.command, EnterQuote))
    for member, series in {(quote.member, quote.series) for quote in quotes}:
        if series in session.market.books and member in session.market.members:
            walkthrough = walk(past, f"{member}:{series}")
            sides = session.market.books[series].sides.values()
            standing = sum(side.quotes[member].open for side in sides if member in side.quotes)
            assert sum(x.qty for x in walkthrough.tally if x.fate == "open") == standing
            check_pictures(walkthrough)


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda path: path.relative_to(ROOT).as_posix())
def test_quantities_add_up_to_the_engines(folder):
    for path in folder.glob("*.scn"):
        try:
            check_session(played(path.read_text(encoding="utf-8")))
        except Exception as error:
            error.add_note(f"in {path.name}")
            raise


@pytest.mark.parametrize("seed", (0, 1, 7))
def test_they_add_up_for_orders_that_nobody_foresaw(seed):
    check_session(played("\n".join(map(write, simulate(seed, RUN_LENGTH // 2).commands))))
