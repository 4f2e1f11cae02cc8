"""Situations in which a series opens by a rotation."""

from typing import Final

from exchange.bots.context import BotContext
from exchange.bots.narration import Cited
from exchange.bots.rotations import opening_quote
from exchange.bots.script import SAME, Say, Script
from exchange.bots.stage import Stage
from exchange.bots.staging import Situation
from exchange.model.catalogue.entry import assumed
from exchange.model.commands import Rotate, SetState, SetStockHalt
from exchange.model.prices import Lot, dollars, increment, round_passive
from exchange.model.terms import BUY, SELL
from exchange.state.book import Book

_GROUP: Final = "Openings"
# The class's other series that the situation quotes itself. Staff open any more at once.
_MOST_QUOTED: Final = 60


def imbalance(stage: Stage) -> Script:
    book, pmm = stage.book, stage.option_class.pmm or ""
    yield from stage.clear()
    stage.put_back.append(SetState(stage.series, "open"))
    yield SetState(stage.series, "halted")
    top = round_passive(
        stage.option_class.category, BUY, stage.price(1) + book.values.opening_range
    )
    limit = stage.price(stage.increments_to(top) + 1)
    yield (buyer := stage.follow(stage.order(BUY, 50, limit)))
    yield Rotate(stage.series)
    yield Say(
        f"The series was halted, and a customer bids {dollars(limit)} for 50. Staff start a "
        "rotation, which waits for a market maker’s quote.",
        SAME,
        "auctions",
        "The PMM quotes.",
    )
    yield stage.quote(pmm, 20, -1, 1)
    asks = f"The exchange asks for 30 more at {dollars(top)}, the top of the opening range."
    yield Say(
        f"The PMM offers only 20. {asks} Anyone may answer.",
        f"Too few are offered. {asks} Anyone may answer.",
        "auctions",
        pause=_rest_of_period(stage),
        planned=_messages(book) == 1,
        rule=Cited(
            "701",
            assumed(
                f"The range runs {dollars(book.values.opening_range)} beyond the best valid "
                f"quotes, and the best such offer is {stage.shown(1)}."
            ),
        ),
    )
    if _messages(book) == 2:
        again = "The period has ended with too few still offered, so the message goes out again."
        yield Say(again, SAME, "auctions", pause=_rest_of_period(stage) // 2)
        if (short := 50 - 20 - _others_offer(stage, top)) > 0:
            yield stage.order(SELL, short, top, "firm")
            runs_on = f"{short} at {dollars(top)}. The period still runs to its end."
            pause = _rest_of_period(stage)
            yield Say(f"A dealer offers {runs_on}", f"Someone offers {runs_on}", pause=pause)
    while _messages(book):
        yield Say("The period runs to its end.", SAME, "auctions", pause=_rest_of_period(stage))
    fills = stage.prices_of(buyer.id)
    opened = book.state == "open" and len({lot.price for lot in fills}) == 1
    if book.state == "open":
        stage.put_back.clear()
    price = dollars(fills[0].price if fills else top)
    yield Say(
        f"The series opened, and the customer bought all 50 at one price, {price}.",
        f"The series opened, and 50 traded, all at one price, {price}.",
        "auctions",
        rule=Cited(
            "701",
            assumed(
                "An opening has one price, at which the most can trade. Ties go to the least "
                "better-priced interest left unfilled, then to the middle price (the lower of two)."
            ),
        ),
        last=True,
        planned=opened and sum(lot.qty for lot in fills) == 50,
    )


def _messages(book: Book) -> int:
    return len(book.rotation.messages) if book.rotation else 0


def _rest_of_period(stage: Stage) -> int:
    timer = stage.book.rotation and stage.book.rotation.timer
    return max(1, timer.due - stage.market.now) if timer else 1


def _others_offer(stage: Stage, price: int) -> int:
    offers = stage.book.sides[SELL].depth()
    orders = (each for level in offers if level.price <= price for each in level.orders)
    return sum(each.open for each in orders if each.kind == "order")


def stock_halt(stage: Stage) -> Script:
    name, pmm = stage.option_class.name, stage.option_class.pmm or ""
    stage.keep_bots_off("stock", name)
    yield from stage.clear()
    old_rules = "protections" in stage.market.before
    if not old_rules:  # a Back-Up PMM's quote would outlast the halt, and open the series unseen
        yield stage.quote(stage.makers[0], 30, -2, 2)
    yield Say(f"{name} and its options are open.", SAME, "classes", "The stock is halted for news.")
    was_open = stage.book.state == "open"
    stage.put_back += (SetStockHalt(name, False), SetState(name, "open"))
    yield SetStockHalt(name, True)
    kept = "Quotes are cancelled, so any prices left in the chain are resting orders"
    if old_rules:
        kept = "Under this room’s rules, since repealed, quotes stay"
    yield Say(
        f"The stock is halted, and all {name} series with it. {kept}.",
        SAME,
        "classes",
        planned=was_open,
        rule=Cited(
            "702(a)(3)",
            assumed("In a halt, new orders and quotes are still taken, but nothing trades."),
        ),
    )
    yield (buyer := stage.follow(stage.order(BUY, 20, stage.price(0))))
    yield stage.order(SELL, 20, stage.price(0), "firm")
    yield Say(f"A buyer and a seller of 20 meet at {stage.shown(0)}, but nothing trades yet.", SAME)
    yield stage.put_back.pop(0)
    yield Say(
        "The stock trades again, so each series starts a rotation and waits for quotes.",
        SAME,
        "auctions",
        "The PMM quotes.",
        planned=stage.book.rotation is not None,
    )
    others = [x for x in stage.market.books_of(name) if x.rotation and x is not stage.book]
    for book in others[:_MOST_QUOTED]:
        yield opening_quote(stage.context, book, pmm)
    yield stage.quote(pmm, 30, -1, 1)
    if all(book.state == "open" for book in stage.market.books_of(name)):
        stage.put_back.clear()
    yield Say(
        f"{stage.shown(0)} is inside the PMM’s quote, so the series opened at once, and 20 traded.",
        f"The quote that it waited for has come. The series opened, and 20 traded at "
        f"{stage.shown(0)}.",
        "auctions",
        rule=Cited(
            "701",
            assumed(
                "A series opens at once at a price within its best valid quotes and any away quote."
            ),
        ),
        last=True,
        planned=stage.prices_of(buyer.id) == [Lot(20, stage.price(0))],
    )


def _no_valid_quote(context: BotContext, book: Book) -> str:
    step = increment(book.option_class.category, round(context.values.fair(book)) + 10)
    if 2 * step > book.values.opening_width:
        return "The widest valid quote is set too narrow for this. Widen it in the parameters."
    return ""


def _no_imbalance(context: BotContext, book: Book) -> str:
    step = increment(book.option_class.category, round(context.values.fair(book)) + 20)
    if book.values.opening_range < step:
        return "The opening range is set too narrow for this. Widen it in the parameters."
    return _no_valid_quote(context, book)


SITUATIONS: Final = (
    Situation(
        "rotation-imbalance",
        _GROUP,
        "A rotation with an imbalance",
        "The rotation card: the wait for a quote, each message, and why the price is what it is.",
        "auctions",
        imbalance,
        _no_imbalance,
    ),
    Situation(
        "stock-halt",
        _GROUP,
        "A halt in the stock",
        "The whole class halts with its stock, and reopens by a rotation when it resumes.",
        "classes",
        stock_halt,
        _no_valid_quote,
    ),
)
