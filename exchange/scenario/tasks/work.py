"""What an attempt comes to once its corrections are counted, set beside a solution."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from msgspec.structs import replace

from exchange.model import commands as c
from exchange.model.events import Event, Rejected, Traded
from exchange.model.office_commands import CancelAffected, MarkAffected
from exchange.model.prices import Lot
from exchange.scenario.grammar import ScenarioError
from exchange.scenario.session import Session
from exchange.scenario.tasks.terms import Entering, Terms, declared, renamed, terms_of


@dataclass(eq=False)
class Piece:
    """One command. An order is as last changed, and takes in its changes and cancellation."""

    command: c.Command
    places: list[int]  # in what was sent
    idle: bool = False  # it was refused, withdrawn or replaced, and has left no mark
    traded: bool = False

    @cached_property
    def terms(self) -> Terms:
        return terms_of(self.command)


@dataclass
class Work:
    session: Session  # once it has all been sent
    pieces: list[Piece] = field(default_factory=list)
    events: list[Event] = field(default_factory=list)

    @property
    def standing(self) -> list[Piece]:
        return [piece for piece in self.pieces if not piece.idle]


def work_of(before: Session, sent: Sequence[c.Command]) -> Work:
    work = Work(before.copy())
    session = work.session
    orders: dict[str, Piece] = {}
    for place, command in enumerate(sent):
        own = orders.get(command.id) if isinstance(command, c.Cancel | c.Modify) else None
        filled = _filled(session, declared(own.command)) if own else 0
        whole = in_full(command, session)
        try:
            events = session.run(command)
        except ScenarioError:
            continue  # it names something that has been left out of this attempt
        work.events += events
        refused = any(isinstance(event, Rejected) for event in events)
        if own:
            own.places.append(place)
            if isinstance(command, c.Modify) and not refused:
                own.command = _changed(own.command, command, filled)
            continue
        if not refused and _added_to_earlier(work.pieces, command, place):
            continue
        traded = any(isinstance(event, Traded) for event in events)
        piece = Piece(whole, [place], refused, traded)
        if not refused:
            for earlier in work.pieces:
                earlier.idle |= not earlier.traded and _replaces(session, command, earlier.command)
        piece.idle |= isinstance(command, c.Wait | c.DefineStrategy)
        piece.idle |= command == restoring(before, command)
        work.pieces.append(piece)
        if isinstance(command, Entering):
            orders[command.id] = piece
    for order_id, piece in orders.items():
        gone = session.status(order_id).status in ("cancelled", "rejected")
        piece.traded = _filled(session, order_id) > 0
        piece.idle = gone and not piece.traded
    return work


def in_full(command: c.Command, session: Session) -> c.Command:
    """A change to an order, with the size or price that it leaves alone filled in."""
    if not isinstance(command, c.Modify) or (record := session.history.order(command.id)) is None:
        return command
    price = record.price if command.price is None else command.price
    return c.Modify(command.id, command.qty or session.status(command.id).open or None, price)


def _added_to_earlier(pieces: list[Piece], command: c.Command, place: int) -> bool:
    """Operations sends an incident's orders one at a time, and cancelling one also ties it."""
    if not isinstance(command, MarkAffected | CancelAffected):
        return False
    added = False
    for piece in pieces:
        earlier = piece.command
        if piece.idle or not isinstance(earlier, MarkAffected | CancelAffected):
            continue
        if earlier.incident == command.incident and type(earlier) is type(command):
            orders = tuple(dict.fromkeys((*earlier.orders, *command.orders)))
            piece.command = command = replace(earlier, orders=orders)
            piece.places.append(place)
            added = True
    for piece in pieces:
        if isinstance(command, CancelAffected) and isinstance(piece.command, MarkAffected):
            piece.idle |= set(piece.command.orders) <= set(command.orders)
    return added


def _filled(session: Session, order_id: str) -> int:
    record = session.history.order(order_id)
    return record.filled if record else 0


def _changed(order: c.Command, change: c.Modify, filled: int) -> c.Command:
    if change.qty is not None:
        order = replace(order, qty=filled + change.qty)
    return order if change.price is None else replace(order, price=change.price)


def _replaces(session: Session, later: c.Command, earlier: c.Command) -> bool:
    """Whether the later command leaves the earlier one with no effect of its own."""
    match later, earlier:
        case c.Cancel(order), c.Modify(changed):
            return order == changed
        case c.SetState(whole, state), c.SetState(part, same) if state == same:
            return _is_series_of(session, part, whole)
        case c.Rotate(whole), c.Rotate(part):
            return _is_series_of(session, part, whole)
    return _subject(later) is not None and _subject(later) == _subject(earlier)


def _is_series_of(session: Session, series: str, option_class: str) -> bool:
    classes = session.market.classes
    return option_class in classes and series in classes[option_class].series


def _subject(command: c.Command) -> tuple[str, ...] | None:
    """What the command sets, if a later one of its kind takes its place."""
    match command:
        case c.EnterQuote():
            return "quote", command.member, command.series
        case c.AwayQuote():
            return "away", command.exchange, command.series
        case c.SetParameter():
            return "set", command.scope, command.name
        case c.SetRisk():
            return "risk", command.member, command.option_class
        case c.Modify():
            return "modify", command.id
    return None


def restoring(before: Session, command: c.Command) -> c.Command | None:
    """What puts the quote or setting that the command changes back as the task found it."""
    if isinstance(command, c.EnterQuote) and (book := before.market.books.get(command.series)):
        quotes = (side.quotes.get(command.member) for side in (book.sides[1], book.sides[-1]))
        bid, offer = (Lot(x.open, x.price) if x and x.open and x.price else None for x in quotes)
        return replace(command, bid=bid, offer=offer)
    if isinstance(command, c.SetParameter):
        past = (entry.command for entry in before.history.parameter_changes(newest_first=True))
        last = next((each for each in past if _subject(each) == _subject(command)), None)
        return replace(command, value=getattr(last, "value", None))
    return None


@dataclass
class Pairing:
    """Each piece of a solution, with the trainee's pieces that stand for it."""

    pairs: list[tuple[Piece, list[Piece]]]
    surplus: list[Piece]

    @property
    def names(self) -> dict[str, list[str]]:
        """The trainee's names for each of the solution's."""
        return {
            name: [declared(each.command) for each in theirs]
            for model, theirs in self.pairs
            if (name := declared(model.command))
        }

    def wanted(self, model: Piece) -> Terms:
        """A piece's terms, in the trainee's names."""
        names = {name: theirs[0] for name, theirs in self.names.items() if theirs}
        return terms_of(renamed(model.command, names))


def pair(solution: Work, attempt: Work, *, in_parts: bool = True) -> Pairing:
    """Pairs the likest pieces first. `in_parts` lets several orders stand for one."""
    models, theirs = solution.pieces, attempt.pieces
    ranked = sorted(
        (
            *(piece.idle and not model.idle, model.idle, -_likeness(model, piece)),
            *(abs(len(models) - m - len(theirs) + t), m, t),
        )
        for m, model in enumerate(models)
        for t, piece in enumerate(theirs)
        if _comparable(model.command, piece.command)
    )
    found: list[list[Piece]] = [[] for _ in models]
    left = dict(enumerate(theirs))
    for *_, m, t in ranked:
        if not found[m] and t in left:
            found[m].append(left.pop(t))
    surplus: list[Piece] = []
    for piece in (each for each in left.values() if not each.idle):
        group = next((each for each in found if each and _is_part(piece, each[0])), None)
        (group if group and in_parts else surplus).append(piece)
    return Pairing(list(zip(models, found, strict=True)), surplus)


def _comparable(model: c.Command, theirs: c.Command) -> bool:
    entering = isinstance(model, Entering) and isinstance(theirs, Entering)
    return entering or type(model) is type(theirs)


def _likeness(model: Piece, piece: Piece) -> int:
    weights = {"kind": 40, "series": 10, "side": 10, "order": 10, "parameter": 10}
    same = (term for term, value in model.terms.items() if piece.terms.get(term, ...) == value)
    return sum(weights.get(term, 1) for term in same)


def _is_part(piece: Piece, first: Piece) -> bool:
    alike = ("kind", "side", "series", "order", "member")
    same = all(piece.terms.get(term) == first.terms.get(term) for term in alike)
    return same and isinstance(piece.command, Entering)
