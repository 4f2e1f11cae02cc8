"""What must be true of the books once a command has settled."""

from typing import Final

from exchange.model.terms import BUY, SELL, SIDES
from exchange.simulation.audit.breach import require
from exchange.simulation.audit.prices import away_best, book_best, displayed_best
from exchange.state.book import Book
from exchange.state.complex_book import ComplexBook
from exchange.state.market import Market
from exchange.state.orders import Order

UNCROSSED: Final = "an open book is never locked or crossed"
SETTLED: Final = "settling leaves nothing undone"
IN_STEP: Final = "a book's totals match its orders"


def check(market: Market) -> None:
    due = market.timers.next_due
    require(due is None or due > market.now, SETTLED, "a timer is overdue")
    placed = 0
    for book in market.books.values():
        placed += _check_totals(market, book)
        if book.state == "open":
            _check_open(market, book)
        else:
            running = book.auctions or [each for each in book.exposures if each.kind == "flash"]
            require(not running, SETTLED, f"{book.name} is {book.state} with a broadcast running")
    for strategy in market.complex_books.values():
        placed += sum(len(orders) for orders in strategy.sides.values())
        _check_legging_in(market, strategy)
        closed = [name for name in strategy.series if market.books[name].state != "open"]
        require(not (closed and strategy.auctions), SETTLED, f"an auction runs without {closed}")
    resting = 0
    for order in market.orders.values():
        resting += order.place == "book"
        require(not order.open or order.place != "working", SETTLED, f"{order.id} is nowhere")
    require(placed == resting, IN_STEP, f"{resting} orders rest, and the books hold {placed}")


def _check_totals(market: Market, book: Book) -> int:
    """Checks a book's running totals, and returns how many orders rest in it."""
    count = 0
    for side, half in book.sides.items():
        top = half.best.price if half.best else None
        require(top == book_best(book, side), IN_STEP, f"{book.name} has the wrong best price")
        require(half.away_best == away_best(book, side), IN_STEP, f"{book.name}: the away best")
        for price, level in half.levels.items():
            sizes = [order.shown for order in level.orders]
            holds = sizes and all(sizes) and sum(sizes) == level.shown
            require(holds, IN_STEP, f"{book.name} shows {level.shown} at {price} for {sizes}")
        for order in half.resting():
            is_quote = order.kind == "quote"
            live = half.quotes.get(order.member) if is_quote else market.orders.get(order.id)
            require(live is order, IN_STEP, f"{order.id} rests but is not live")
            most = min(order.open, order.flags.show or order.open)
            require(order.minimum or order.shown <= most, IN_STEP, f"{order.id} shows too much")
            count += not is_quote
    return count


def _check_open(market: Market, book: Book) -> None:
    bid, offer = displayed_best(book, BUY), displayed_best(book, SELL)
    uncrossed = bid is None or offer is None or bid < offer
    require(uncrossed, UNCROSSED, f"{book.name} is {bid} bid, {offer} offered")
    for side in SIDES:
        half = book.sides[side]
        at_market = [*half.at_market, *(each for each in half.contingent if each.price is None)]
        require(not at_market, SETTLED, f"a market order rests in {book.name}")
        for order in half.contingent:
            require(_fillable(book, order) < order.needed, SETTLED, f"{order.id} could be filled")
    if "protections" in market.before and book.option_class.luld != "normal":
        return
    for stop in book.stops:
        price = bid if stop.side == BUY else offer
        reached = price is not None and stop.side * price >= stop.side * (stop.flags.stop or 0)
        require(not reached, SETTLED, f"the stop {stop.id} has been reached")


def _fillable(book: Book, order: Order) -> int:
    """The displayed and reserve size that a resting all-or-none order could take."""
    side, contra = order.side, book.sides[-order.side]
    limits = [limit for limit in (order.price, away_best(book, -side)) if limit is not None]
    own = order.member if order.capacity == "mm" else None
    # Under the old rules an order stops after so many prices, and these may use some of them up.
    sizes = {each.price: 0 for each in (*contra.contingent, contra.legging) if each and each.price}
    for level in contra.depth():
        if all(side * level.price <= side * limit for limit in limits):
            sizes[level.price] = sum(each.open for each in level.orders if each.member != own)
    prices = sorted(sizes, key=lambda price: side * price)
    return sum(sizes[price] for price in prices[: book.values.price_levels])


def _check_legging_in(market: Market, strategy: ComplexBook) -> None:
    """The plain case only: a top order that two opposite legs could fill inside the NBBO."""
    if sorted(leg.ratio for leg in strategy.legs) != [-1, 1] or strategy.has_stock:
        return
    for side in SIDES:
        order = strategy.top(side)
        if order is None or order.price is None:
            continue
        net = 0
        for ratio, name in strategy.legs:
            book, contra = market.books[name], -side * ratio
            price, away = book_best(book, contra), away_best(book, contra)
            if book.state != "open" or price is None or book.sides[contra].legging:
                break
            if away is not None and contra * away > contra * price:
                break
            net += ratio * price
        else:
            require(side * net > side * order.price, SETTLED, f"{order.id} could leg in at {net}")
