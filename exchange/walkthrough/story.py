"""Turns an order's moments into steps. Nothing here knows of any particular order."""

from typing import Final

from msgspec.structs import replace

from exchange.explain import sentence
from exchange.explain.told import Told
from exchange.model import events as e
from exchange.model.prices import dollars
from exchange.model.reasons import Reason as R
from exchange.model.terms import BUY
from exchange.walkthrough import diagrams
from exchange.walkthrough.drafts import Draft
from exchange.walkthrough.labels import label_of
from exchange.walkthrough.past import Outline
from exchange.walkthrough.pictures import Period
from exchange.walkthrough.replay import Moment
from exchange.walkthrough.steps import Sight, Tone
from exchange.walkthrough.takes import Takes
from exchange.walkthrough.tally import Tally

# A reason, and those whose step it joins when it follows at once.
_JOINS: Final = {
    R.RESTED: (R.POSTED, R.MODIFIED_ANEW, R.HALTED, R.CLOSED, R.STOCK_HALTED),
    R.CONTINGENT_BROADCAST: (R.RESTED,),
    R.AWAY_FILL: (R.ROUTED, R.ROUTED_NOFLASH, R.ROUTED_SWEEP),
    R.OPENED: (R.OPENS_AT_ONCE, R.OPENS_IN_RANGE, R.OPENING_FORCED, R.OPENS_WITH_NO_TRADE),
    R.HALTED: (R.STOCK_HALTED,),
    R.ROTATION_STARTED: (R.STOCK_RESUMED,),
    R.CONTRA_SHARED: (R.CONTRA_SHARED,),
    R.FINE_DUE: (R.PIM_FINED,),
}
# The order is about to be handled as incoming, and still has the range of its last arrival.
_ARRIVES_ANEW: Final = (R.MODIFIED_ANEW, R.STILL_MARKETABLE, R.MINIMUM_MET, R.PMM_RELEASED)
_MINOR: Final = (e.LeggingPlaced, e.LeggingRemoved, e.LeggingRefused, e.Quoted, e.LuldChanged)
_MOST_DETAILS: Final = 6


class Story:
    """The steps so far, and what each new one carries on from those before."""

    def __init__(self, outline: Outline, sight: Sight, keys: frozenset[str], member: str) -> None:
        self.outline, self.sight, self.keys = outline, sight, keys
        self.owner = bool(keys) and sight.knows(member)
        self.record = outline.record if self.owner else None
        self.drafts: list[Draft] = []
        self.tally, self.takes = Tally(keys), Takes()
        self.preface: list[Told] = []  # for the next step, such as the end of its auction
        self._period: Period | None = None
        self._router = ""
        self._rested_at: tuple[int, int] | None = None

    def begin(self, moment: Moment) -> None:
        """What an order took on its way in is no part of the book that it later rests in."""
        self.takes.next_moment()
        if self._rested_at and self._rested_at != (moment.seq, moment.at):
            self.takes.forget()
            self._rested_at = (moment.seq, moment.at)

    def add(
        self,
        moment: Moment,
        seen: e.Event | None,
        label: tuple[str, str],
        text: str,
        *,
        begun: bool = False,
    ) -> Draft:
        """A new step, which `finish` must follow. It has `begun` if it has takes already.

        The text's first sentence is its headline.
        """
        headline, _, rest = text.partition(". ")
        rule = seen.rule if seen else ""
        draft = Draft(moment, seen, *label, f"{headline}." if rest else text, rule)
        draft.details = [*([Told(rest)] if rest else []), *self.preface]
        self.preface = []
        if not begun:
            self.takes.next_step()
        self.drafts.append(draft)
        return draft

    def finish(self, draft: Draft, moment: Moment, seen: e.Event | None) -> None:
        """Gives the step all that stands once this moment is over."""
        record, terms = self.record, moment.terms
        draft.moment = moment._replace(checks=draft.moment.checks, cross=draft.moment.cross)
        if record and record.kind != "response":
            draft.side = record.side
        elif terms:
            draft.side = -terms.side if record else terms.side
        elif record and self.sight.xray:
            draft.side = record.side
        self._period = diagrams.period_after(self._period, moment, seen)
        draft.period, draft.takes = self._period, self.takes.all()
        ranged = self._rested_at is None and not (seen and seen.reason in _ARRIVES_ANEW)
        draft.marks = tuple(diagrams.marks_of(moment, seen, record, ranged=ranged))
        draft.path = diagrams.path_of(seen, record, self._router) or draft.path
        limit = moment.standing.price if record and moment.standing else None
        draft.net = diagrams.net_of(moment, seen, draft.side, limit)
        draft.tally = self.tally.parts(self.waiting_word(moment)) if self.owner else ()

    def waiting_word(self, moment: Moment) -> str:
        place = moment.standing.place if moment.standing else ""
        words = {"book": "resting", "stop": "held", "directed": "held", "broadcast": "exposed"}
        return "open" if self.record and self.record.target else words.get(place, "open")

    def tell(self, moment: Moment, event: e.Event, seen: e.Event) -> None:
        """Any event but a trade."""
        self._count(event)
        text, last = sentence(seen, self.sight.you), self.drafts[-1] if self.drafts else None
        if event.reason is R.AUCTION_EXPIRED and (self.owner or self._is_auction()):
            self._period = diagrams.period_after(self._period, moment, seen)
            self.preface.append(Told(text, seen.rule))
            return
        if last and self._joins(last, moment, seen):
            draft = last
            if len(draft.details) < _MOST_DETAILS:
                draft.details.append(Told(text, seen.rule))
        else:
            draft = self.add(moment, seen, label_of(seen), text)
            draft.tone, draft.minor = _tone(seen), isinstance(seen, _MINOR)
            draft.minor |= seen.reason is R.RESERVE_REFRESHED or "live" in getattr(
                seen, "figures", ()
            )
        if isinstance(seen, e.StateChanged):
            books = {
                name: book._replace(state=seen.state) if name in seen.series else book
                for name, book in moment.books.items()
            }
            moment = moment._replace(books=books)
        self._follow(moment, seen, draft)
        self.finish(draft, moment, seen)
        if isinstance(seen, e.Accepted) and seen.kind == "response" and self._period:
            arrivals = (*self._period.arrivals, (moment.at, seen.member))
            draft.period = self._period = replace(self._period, arrivals=arrivals)

    def wait(self, moment: Moment) -> None:
        """What stood in the order's way."""
        self.takes.forget()
        first, *rest = moment.waiting or (Told("It is waiting."),)
        draft = self.add(moment, None, ("Waiting", "what is in its way"), first.text)
        draft.rule = next((told.rule for told in (first, *rest) if told.rule), "")
        draft.tone = "waiting"
        draft.details += rest
        self.finish(draft, moment, None)

    def _is_auction(self) -> bool:
        return self.outline.record is not None and self.outline.record.kind == "agency"

    def _count(self, event: e.Event) -> None:
        self.tally.count(event)
        if self.record and self.record.rejected:
            self.tally.rejected = self.record.qty

    def _joins(self, last: Draft, moment: Moment, seen: e.Event) -> bool:
        before = last.seen
        if before is None:
            return False
        if _is_others_response(seen, self.keys) and _is_others_response(before, self.keys):
            # The first few get a step each.
            responses = [x for x in self.drafts if _is_others_response(x.seen, self.keys)]
            if len(responses) >= 3:
                last.label, last.summary = "Responses", "the rest"
                return True
        if (last.moment.seq, last.moment.at) != (moment.seq, moment.at):
            return False
        if isinstance(seen, e.LeggingRefused) and isinstance(before, e.LeggingRefused):
            last.summary = "in either leg"
            return True
        return before.reason in _JOINS.get(seen.reason, ())

    def _follow(self, moment: Moment, seen: e.Event, draft: Draft) -> None:
        """What an event changes in the pictures, and the figures that its sentence lacks."""
        if isinstance(seen, e.Routed):
            self._router = seen.router
            self.takes.route(seen.instrument, seen.exchange, -seen.side, seen.qty, seen.price)
        elif isinstance(seen, e.AwayFilled) and seen.reason is R.AWAY_FILL:
            self.takes.away_fill(seen.instrument, seen.exchange, -seen.side, seen.qty, seen.price)
        elif isinstance(seen, e.Noted) and seen.reason in (R.ROUTE_RETURNED, R.ROUTE_RELEASED):
            self.takes.answer(str(seen.figures.get("exchange", "")))
        elif seen.reason is R.NULLIFIED:
            self.takes.forget()
            draft.details.append(Told("The positions are reversed. The orders do not come back."))
        elif isinstance(seen, e.Rested | e.Quoted):
            posted = draft.seen is not None and draft.seen.reason is R.POSTED
            self._rested_at = None if posted else (moment.seq, moment.at)
        elif seen.reason in _ARRIVES_ANEW and seen.order in self.keys:
            self._rested_at = None
        elif isinstance(seen, e.Cancelled) and seen.reason in (R.RANGE_REACHED, R.IOC_BALANCE):
            book = moment.books.get(seen.instrument)
            if book and not moment.legs and (best := book.best[-seen.side]) is not None:
                word = "offer" if seen.side == BUY else "bid"
                draft.details.append(Told(f"The best {word} left here is {dollars(best)}."))


def _is_others_response(event: e.Event | None, keys: frozenset[str]) -> bool:
    return isinstance(event, e.Accepted) and event.kind == "response" and event.order not in keys


def _tone(event: e.Event) -> Tone:
    if isinstance(event, e.Rejected | e.Cancelled | e.Violation) or event.reason is R.NULLIFIED:
        return "stopped"
    return "trade" if isinstance(event, e.AwayFilled | e.Routed) else ""
