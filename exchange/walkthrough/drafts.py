"""A step before its picture is drawn, and the drawing."""

from dataclasses import dataclass, field
from typing import Final

from msgspec.structs import replace

from exchange.explain.told import Told
from exchange.model import events as e
from exchange.model.clock import time_of_day
from exchange.model.reasons import Reason
from exchange.model.terms import Side
from exchange.rules.complex_orders.strategies import leg_side
from exchange.walkthrough.books import Frozen, Interest
from exchange.walkthrough.ladders import Take, View, all_rows, ladder
from exchange.walkthrough.pictures import Ladder, Mark, Net, Path, Period, Picture, Row
from exchange.walkthrough.replay import Moment
from exchange.walkthrough.statements import Quoted, statement_for
from exchange.walkthrough.steps import Part, ShareLine, Sight, Step, Tone

_ROWS_OF_A_LEG: Final = 4
_ROWS_OF_A_STRATEGY: Final = 2
# Steps share a scale, unless that would shrink one to less than this part of the width.
_LEAST_FILL: Final = 3
_RESPONDING: Final = {
    **dict.fromkeys(("block", "facilitate", "solicit"), "716"),
    "pim": "723(c)",
    "flash": "1901.02",
    "complex": "722(b)(3)(iii)",
}

Shape = dict[tuple[int | None, Side], list[int]]


@dataclass(slots=True)
class Draft:
    moment: Moment
    seen: e.Event | None
    label: str
    summary: str
    text: str
    rule: str
    tone: Tone = ""
    arithmetic: str = ""
    details: list[Told] = field(default_factory=list)
    shares: tuple[ShareLine, ...] = ()
    tally: tuple[Part, ...] = ()
    takes: tuple[Take, ...] = ()
    marks: tuple[Mark, ...] = ()
    period: Period | None = None
    path: Path | None = None
    net: Net | None = None
    side: Side = 0  # the order's, as far as the viewer knows it
    incoming: bool = False  # the order is taking, so it is not drawn as resting too
    minor: bool = False  # one of many alike, which a long story thins out
    around: int | None = None
    reason: Reason | None = None  # for its rule, where that is not the event's


class Drawing:
    """Draws the steps of one walkthrough, in order."""

    def __init__(self, sight: Sight, keys: frozenset[str], *, is_order: bool) -> None:
        self._sight, self._keys, self._is_order = sight, keys, is_order
        self._found: Shape | None = None

    def steps(self, drafts: list[Draft]) -> tuple[Step, ...]:
        pictures = _on_one_scale([self._picture(draft) for draft in drafts])
        return tuple(
            Step(
                *(x.label, x.summary, x.moment.at, x.text, x.rule, picture, x.tone, x.arithmetic),
                *(tuple(x.details), x.moment.checks, x.shares, x.tally, x.around),
                _statement(x),
            )
            for x, picture in zip(drafts, pictures, strict=True)
        )

    def _picture(self, draft: Draft) -> Picture:
        moment = draft.moment
        picture = Picture(period=draft.period, path=draft.path, net=draft.net, cross=moment.cross)
        hides_side = bool(moment.terms and not moment.terms.side and not draft.side)
        view = View(self._sight, self._keys, draft.side, draft.marks, hides_side=hides_side)
        if moment.cross or not moment.books:
            return picture
        if not moment.legs:
            return replace(picture, ladders=(self._series(draft, view),))
        legs = []
        for leg in moment.legs:
            if book := moment.books.get(leg.name):
                side = leg_side(leg, draft.side)
                title = f"{leg.name}, which it {'buys' if side > 0 else 'sells'}"
                of_leg = view._replace(
                    side=side, marks=(), most_rows=2 if moment.terms else _ROWS_OF_A_LEG
                )
                rows = self._rows(book, draft, of_leg)
                legs.append(ladder(book, rows, title if side else leg.name, of_leg))
        *_, book = moment.books.values()
        view = view._replace(most_rows=_ROWS_OF_A_STRATEGY * (2 if moment.terms else 1))
        rows = self._rows(book, draft, view)
        own = ladder(book, rows, f"The complex book for {book.name}", view) if rows else None
        return replace(picture, ladders=tuple(legs), strategy=own)

    def _rows(self, book: Frozen, draft: Draft, view: View) -> list[Row]:
        if draft.incoming:
            own = {(key, view.side, False) for key in self._keys}
            others = [x for x in book.interests if x.identity[1:] not in own]
            book = book._replace(interests=others)
        if isinstance(x := draft.seen, e.LeggingRemoved) and x.instrument == book.name:
            gone = Interest(x.order, x.member, "unseen", x.side, x.price, x.qty, 0, note="removed")
            book = book._replace(interests=[*book.interests, gone])
        return all_rows(book, draft.takes, view)

    def _series(self, draft: Draft, view: View) -> Ladder:
        (book,) = draft.moment.books.values()
        rows = self._rows(book, draft, view)
        drawn = ladder(book, rows, f"{book.name} at {time_of_day(draft.moment.at)}", view)
        shape = _shape(rows)
        if self._found is None:
            self._found = shape if isinstance(draft.seen, e.Accepted | e.Rejected) else {(0, 0): []}
        both = {*self._found, *_shape(drawn.rows)}
        unchanged = all(self._found.get(place) == shape.get(place) for place in both)
        if self._is_order and unchanged:
            return replace(drawn, title=f"{book.name} as this order found it")
        return drawn


def _statement(draft: Draft) -> Quoted | None:
    seen, terms = draft.seen, draft.moment.terms
    if isinstance(seen, e.Accepted) and seen.kind == "response" and terms:
        # That an accepted order binds its member says nothing about responding.
        return statement_for(_RESPONDING.get(terms.kind, draft.rule), None)
    return statement_for(draft.rule, draft.reason or (seen.reason if seen else None))


def _shape(rows: list[Row] | tuple[Row, ...]) -> Shape:
    sizes = {(x.price, x.side): [box.size for box in x.boxes if not box.subject] for x in rows}
    return {place: found for place, found in sizes.items() if found}


def _on_one_scale(pictures: list[Picture]) -> list[Picture]:
    """A box keeps its width from step to step, and legs side by side can be compared."""
    largest = max((each.scale for picture in pictures for each in picture.ladders), default=1)
    scaled = []
    for picture in pictures:
        own = max((each.scale for each in picture.ladders), default=1)
        scale = largest if own * _LEAST_FILL >= largest else own
        ladders = tuple(replace(each, scale=scale) for each in picture.ladders)
        scaled.append(replace(picture, ladders=ladders))
    return scaled
