"""A frozen book and what was taken from it, as the ladder that a viewer may see."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Final, NamedTuple

from msgspec.structs import replace

from exchange.explain.wording import count
from exchange.model.prices import reaches
from exchange.model.terms import BUY, SELL, Side
from exchange.walkthrough.books import ARRIVING, Frozen, Interest
from exchange.walkthrough.pictures import Box, Ladder, Mark, Row
from exchange.walkthrough.steps import Sight

_MOST_BOXES: Final = 9
# A row that matters less may be this many times as large before it is cut off.
_MOST_STRETCH: Final = 3
_QUEUE: Final = {"customer": 0, "contra": 1, "unseen": 3, "legging": 4, "away": 5}
_AT_MARKET: Final = 10**12

Place = tuple[int | None, Side]


class Take(NamedTuple):
    """Contracts that one interest gave up."""

    instrument: str
    interest: Interest  # as it stood then
    price: int | None  # of the row to draw them in
    qty: int
    shown: int  # the part that had been displayed
    verb: str  # "bought", "routed", or "traded" for another order's doing
    now: bool = True  # in the step being drawn
    booked: bool = False  # the frozen book already lacks them


class View(NamedTuple):
    """How a ladder is looked at."""

    sight: Sight
    keys: frozenset[str]  # of the order followed
    side: Side = 0  # that order's, here
    marks: tuple[Mark, ...] = ()
    most_rows: int = 6
    hides_side: bool = False  # the viewer may not know which side the undisplayed interest is on


@dataclass(slots=True)
class _Pile:
    """One interest at one price, while its box is worked out."""

    interest: Interest
    left: int = 0
    left_shown: int = 0
    taken: int = 0
    taken_shown: int = 0
    now: int = 0
    now_shown: int = 0


def all_rows(book: Frozen, takes: Iterable[Take], view: View) -> list[Row]:
    """Every row of the frozen book, with what was taken put back and shaded."""
    takes = [take for take in takes if take.instrument == book.name]
    places: dict[Place, list[_Pile]] = defaultdict(list)
    for (price, _), pile in _piles(book, takes).items():
        places[price, pile.interest.side].append(pile)
    boxes: dict[Place, list[Box]] = defaultdict(list)
    for (price, side), piles in places.items():
        piles.sort(key=lambda x: (_QUEUE.get(x.interest.style, 2), x.interest.sequence))
        for box in _boxes(piles, view):
            displayed = box.style in ("others", "away") or box.note in ("", "legging")
            sideless = view.hides_side and (box.style == "unseen" or not displayed)
            boxes[price, 0 if sideless else side].append(box)
    rows = []
    for (price, side), found in boxes.items():
        row = Row(price, side, _capped(found))
        verbs = {take.verb for take in takes if take.price == price and take.qty}
        verb = verbs.pop() if len(verbs) == 1 else "taken"
        rows.append(replace(row, result=f"{row.taken:,} {verb}") if row.taken else row)
    return sorted(rows, key=lambda row: (-height(row), row.side))


def ladder(book: Frozen, rows: Sequence[Row], title: str, view: View) -> Ladder:
    """The rows that matter most, as many as there is room for."""
    rank = _ranks(rows, view.side)
    chosen = sorted(range(len(rows)), key=rank.__getitem__)[: view.most_rows]
    chosen = [index for index in chosen if rank[index][0] < 4]
    left_out = [row for index, row in enumerate(rows) if row.taken and index not in chosen]
    note = ""
    if left_out:
        taken = sum(row.taken for row in left_out)
        note = f"Not drawn: {taken:,} taken at {count(len(left_out), 'other price')}."
    main = max((rows[index].size for index in chosen if rank[index][0] < 3), default=1)
    scale = min(max((rows[index].size for index in chosen), default=1), main * _MOST_STRETCH)
    drawn = tuple(_captioned(rows[index], book, view) for index in sorted(chosen))
    return Ladder(book.name, title, book.state, drawn, view.marks, scale, note)


def height(row: Row) -> int:
    return row.side * _AT_MARKET if row.price is None else row.price


def _piles(book: Frozen, takes: list[Take]) -> dict[tuple[int | None, object], _Pile]:
    piles: dict[tuple[int | None, object], _Pile] = {
        (each.price, each.identity): _Pile(each, each.size, each.shown) for each in book.interests
    }
    for take in takes:
        was = take.interest
        if not take.booked and (source := piles.get((was.price, was.identity))):
            source.left = max(0, source.left - take.qty)
            source.left_shown = max(0, source.left_shown - take.shown)
        pile = piles.setdefault((take.price, was.identity), _Pile(was))
        if not pile.taken:
            pile.interest = was
        pile.taken += take.qty
        pile.taken_shown += take.shown
        pile.now += take.qty * take.now
        pile.now_shown += take.shown * take.now
    return {key: pile for key, pile in piles.items() if pile.left or pile.taken}


def _boxes(piles: list[_Pile], view: View) -> list[Box]:
    """A member sees its own orders, the size displayed, and how much traded besides."""
    known = [x for x in piles if _is_known(x.interest, view.sight)]
    others = [pile for pile in piles if not any(pile is each for each in known)]
    boxes = [_box(pile, view) for pile in known]
    taken, now = sum(x.taken_shown for x in others), sum(x.now_shown for x in others)
    if size := taken + sum(pile.left_shown for pile in others):
        customers = sum(x.left_shown + x.taken_shown for x in others if x.interest.customer)
        note = f"★ {customers:,}" if customers else ""
        boxes.insert(0, Box("Others", "others", size, taken, now, note=note))
    if beyond := sum(pile.taken for pile in others) - taken:
        boxes.append(Box("Undisplayed", "unseen", beyond, beyond, sum(x.now for x in others) - now))
    return boxes


def _is_known(interest: Interest, sight: Sight) -> bool:
    return interest.style == "away" or any(map(sight.knows, (interest.member, interest.initiator)))


def _box(pile: _Pile, view: View) -> Box:
    x = pile.interest
    mark = "★ " if x.customer else "◇ " if x.style == "legging" else ""
    unnamed = ":" in x.order or x.style == "contra"
    label = x.order if x.style == "away" else x.member if unnamed else f"{x.member} {x.order}"
    size = pile.left + pile.taken
    hidden = min(x.size - x.shown, size) if x.shown else 0
    note = f"{hidden:,} hidden" if hidden else "away" if x.style == "away" else x.note
    subject = x.order in view.keys
    return Box(mark + label, x.style, size, pile.taken, pile.now, hidden, note, subject)


def _capped(boxes: list[Box]) -> tuple[Box, ...]:
    if len(boxes) <= _MOST_BOXES:
        return tuple(boxes)
    apart = [i < _MOST_BOXES - 2 or x.subject or x.style == "away" for i, x in enumerate(boxes)]
    rest = [box for box, kept in zip(boxes, apart, strict=True) if not kept]
    sizes = (sum(getattr(box, name) for box in rest) for name in ("size", "taken", "taken_now"))
    size, taken, now = sizes
    more = [Box(f"{len(rest)} more", "others", size, taken, now)] if rest else []
    return (*(box for box, kept in zip(boxes, apart, strict=True) if kept), *more)


def _ranks(rows: Sequence[Row], side: Side) -> list[tuple[int, int]]:
    """For each row: this step's, then those taken from, the best left, and the rest by depth."""
    ranks = [(3, 0)] * len(rows)
    for each in (BUY, SELL, 0):
        indexes = [index for index, row in enumerate(rows) if row.side == each]
        depth = 0
        for number, index in enumerate(indexes[:: each or 1]):
            row = rows[index]
            if any(box.taken_now or box.subject or box.note == ARRIVING for box in row.boxes):
                ranks[index] = (0, 0)
            elif row.taken:
                ranks[index] = (2, -number)
            elif all(box.note == "stop" for box in row.boxes):
                ranks[index] = (3, 3)
            else:
                own_side = bool(side) and each == side
                tier = 3 if depth or own_side else 1
                ranks[index] = (4 if own_side and depth > 1 else tier, depth * (1 + 2 * own_side))
                depth += 1
    return ranks


def _captioned(row: Row, book: Frozen, view: View) -> Row:
    if not row.result and any(box.note == ARRIVING for box in row.boxes):
        return replace(row, result="ends it early")
    if row.result or any(box.subject for box in row.boxes) or row.price is None or not row.side:
        return row
    if row.side == -view.side and not all(box.note == "stop" for box in row.boxes):
        for mark in view.marks:
            if mark.style != "trigger" and not reaches(mark.side, mark.price, row.price):
                return replace(row, result="out of reach", faded=True)
    best = row.price == book.best[row.side]
    word = "best bid" if row.side == BUY else "best offer"
    return replace(row, result=word if best else "", faded=row.side == view.side)
