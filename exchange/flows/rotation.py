"""Rule 701: the opening rotation, from `rotate` until the series opens."""

from heapq import heappop, heappush

from exchange import budget
from exchange.flows import opening
from exchange.flows.ledger import Ledger
from exchange.model.commands import Rotate
from exchange.model.events import Imbalance, RotationEnded
from exchange.model.reasons import Reason, Why, why
from exchange.model.terms import BUY, SELL
from exchange.rules.opening.price import away_quote, standing_interest
from exchange.rules.opening.rotation import Message, decide, needs, opening_range
from exchange.state.book import Book
from exchange.state.rotation import Rotation
from exchange.state.timers import Timer


def rotate(ledger: Ledger, command: Rotate) -> None:
    start(ledger, command.target, ledger.market.books_of(command.target))


def start(ledger: Ledger, target: str, books: list[Book]) -> None:
    market = ledger.market
    books = [book for book in books if book.state != "open" and not book.rotation]
    in_class = int(target in market.classes)
    ledger.note(why(Reason.ROTATION_STARTED, count=len(books), in_class=in_class), target)
    for book in books:
        delay = book.values.opening_delay
        rotation = book.rotation = Rotation(book.name, market.now, market.now + delay)
        if delay and "protections" not in market.before:
            rotation.delay_timer = market.timers.start(rotation.delay_ends_at, rotation)
        ledger.changed[book] = None


def time_is_up(ledger: Ledger, rotation: Rotation, timer: Timer) -> None:
    """The delay or an imbalance period is over, so the rotation is tested as the timer settles."""
    if timer == rotation.timer:
        rotation.timer = None
    else:
        rotation.delay_timer = None
    ledger.changed[ledger.market.books[rotation.series]] = None


def open_one(ledger: Ledger) -> bool:
    """Tests the rotations in the order of listing, as far as the first that opens its series."""
    due = ledger.rotations_due
    for book in ledger.changed:
        if book.rotation and book not in ledger.rotations_tested:
            heappush(due, (book.number, book))
    if due:
        # The other follow-ups are done, and must not scan the class again as each series opens.
        ledger.set_aside_all()
    while due:
        if (book := heappop(due)[1]) in ledger.rotations_tested:
            continue
        budget.spend(budget.BOOK + len(book.sides[BUY].levels) + len(book.sides[SELL].levels))
        ledger.rotations_tested.add(book)
        if book.rotation and _test(ledger, book, book.rotation):
            return True
    return False


def _test(ledger: Ledger, book: Book, rotation: Rotation) -> bool:
    unmet = (need.unmet for need in needs(ledger.market, book, rotation))
    if cause := next(filter(None, unmet), None):
        _wait(ledger, book, rotation, cause)
        return False
    if rotation.timer:
        return False
    rotation.waiting_for = None
    outcome = decide(book, len(rotation.messages))
    if isinstance(outcome, Message):
        _publish(ledger, book, rotation, outcome)
        return False
    opening.end_rotation(ledger, book)
    _report_end(ledger, book, outcome.cause)
    opening.announce(ledger, book.name, [book])
    opening.open_book(ledger, book, outcome.opening, outcome.forced_within)
    return True


def _report_end(ledger: Ledger, book: Book, cause: Why) -> None:
    within, allowed = opening_range(book), away_quote(book)
    if within and cause.reason is not Reason.OPENS_AT_ONCE:
        allowed = within.bounds.within(allowed)
    interest = () if cause.reason is Reason.OPENS_WITH_NO_TRADE else standing_interest(book)
    head = (ledger.market.now, cause.reason, book.name, "", "", cause.figures, cause.cites)
    ledger.events.append(RotationEnded(*head, interest, *allowed))


def _wait(ledger: Ledger, book: Book, rotation: Rotation, cause: Why) -> None:
    if rotation.messages:
        ledger.note(why(Reason.ROTATION_SET_BACK, messages=len(rotation.messages)), book.name)
        ledger.market.timers.stop(rotation.timer)
        rotation.timer, rotation.messages = None, []
    last, rotation.waiting_for = rotation.waiting_for, cause
    if last is None or last.figures.get("need") != cause.figures.get("need"):
        ledger.note(cause, book.name)


def _publish(ledger: Ledger, book: Book, rotation: Rotation, message: Message) -> None:
    market, interest = ledger.market, message.interest
    over = interest.buying - interest.selling
    rotation.timer = market.timers.start(market.now + book.values.imbalance_period, rotation)
    imbalance = Imbalance(
        *(market.now, Reason.IMBALANCE, book.name, "", "", message.figures, ""),
        number=len(rotation.messages) + 1,
        price=interest.price,
        paired=interest.paired,
        side=(BUY if over > 0 else SELL) if over else 0,
        qty=abs(over),
        low=message.range.low,
        high=message.range.high,
        ends_at=rotation.timer.due,
    )
    rotation.messages.append(imbalance)
    ledger.events.append(imbalance)
