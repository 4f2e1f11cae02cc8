"""Complex orders, and the legging orders that show them in the single-leg books."""

from typing import Final

from exchange.model.catalogue.entry import (
    Before,
    Formerly,
    Rule,
    Source,
    Statement,
    assumed,
    filed,
    published,
    rule,
)

COMPLEX: Final = (
    rule(
        "722(a)",
        "Strategies and complex orders",
        published(
            "A strategy has 2 to 10 different series of one class. Its ratios are in lowest terms "
            "and no wider than 3 to 1: 3:2 and 17:6 pass, while 6:4 and 16:5 fail."
        ),
        published(
            "The net price is the bought legs less the sold legs, and can be zero or negative. "
            "The same legs in another order, or all reversed, share one book."
        ),
        published(
            "That book ranks market orders first, then by price, then by time. A complex order "
            "is never routed, and trades only while all its legs are open."
        ),
        published("An order that buys every leg may not be priced under its legs' least prices."),
        assumed(
            "As legs trade in cents, that is one cent for each contract in a unit, and one for "
            "each 100 shares."
        ),
        published(
            "One leg may be the stock, at 100 shares for each unit of its ratio. Such an order "
            "trades only against the complex book."
        ),
        assumed(
            "A stock-option order waits until the stock has a quote. Where its legs' parameters "
            "differ, a strategy takes the shortest period and interval and the smallest size "
            "limit."
        ),
    ),
    rule(
        "722(b)(2)",
        "Complex against complex",
        assumed(
            "Two complex orders trade at the resting one's price, provided each leg can be given "
            "a price of at least 0.01 inside its own book best and both orders' price limits."
        ),
        assumed(
            "If a Priority Customer rests at a price that goes into the legs' net bid or net "
            "offer, the trade must be strictly inside that net price."
        ),
        assumed(
            "Leg prices are chosen near the midpoints. A contra order for which there are none is "
            "passed over, so a complex book can lock or cross."
        ),
        assumed(
            "A resting market order trades at the incoming order's price, and two market orders "
            "do not trade with each other."
        ),
    ),
    rule(
        "722(b)(3)",
        "Legging in",
        published("A complex order of up to four legs can trade against the books of its legs."),
        assumed(
            "Legging in goes in steps, each for the most whole units that the legs' best prices "
            "hold, reserve size included. Every leg trades or none does. There is no entitlement, "
            "and all-or-none orders take no part."
        ),
        assumed(
            "At each step it takes the better of the legs and the complex book, and the complex "
            "book when they are equal."
        ),
        assumed(
            "A resting complex order trades as soon as a change allows it, the oldest "
            "top-of-book order first."
        ),
    ),
    rule(
        "722(b)(3)(iii)",
        "Complex order exposure",
        assumed(
            "A complex order marked for exposure that would be the best on its side is broadcast "
            "before it trades. It is then handled as incoming, with the responses ranked as "
            "orders on the complex book."
        ),
        assumed(
            "One that only matches the best price is not exposed, nor is any while a leg is not "
            "open. An IOC order can be, as can one that arrives anew after a change, and several "
            "can be exposed at once."
        ),
        published("A change to the order ends its exposure. It arrives anew, to be exposed again."),
        assumed("Nothing trades at that end, and the responses are cancelled."),
        assumed("An exposure is a complex auction, and so keeps legging orders away."),
        Source("protections", "Rule 702(d)(2), which refers to it"),
    ),
    rule(
        "O3.14(d)(3)(A)",
        "Strategies that never leg in",
        assumed(
            "Two calls, or two puts, on the same side never leg in. Nor do three or four legs "
            "that are all on one side. They can still trade on the complex book."
        ),
        Source("legging", "Options 3, Section 7(k)(2)(v), which refers to it"),
    ),
    rule(
        "O3.16(a)",
        "Price limits for complex orders",
        filed(
            "A leg may trade through the NBBO, but only by the lesser of a set amount (0.10 at "
            "most) and a set percentage of that price (500% at most). The stock leg is limited in "
            "the same way."
        ),
        filed("A do-not-trade-through order has no allowance at all."),
        assumed(
            "The NBBO is the one at the moment of the trade, and the percentage is rounded down. "
            "An order that the limits hold back rests."
        ),
        Before("legging", "A", "The sandbox applies the same limits."),
        Source("legging", "Options 3, Section 16(a)"),
    ),
    rule(
        "O3.16(b)",
        "Strategy protections",
        published(
            "A vertical or a box is worth no less than nothing, and no more than the gap between "
            "its strikes. A limit order priced outside those bounds by more than a buffer is "
            "rejected, and a market order may not buy above the cap or sell under the floor."
        ),
        published(
            "The floor is zero less the buffer amount. The cap is the gap plus the lesser of that "
            "amount and a percentage of the gap."
        ),
        assumed(
            "The cap is rounded down, and one pair of buffers serves every shape. A 1:2:1 "
            "butterfly with equal gaps is covered too, and so is a calendar, which has no cap."
        ),
        assumed(
            "A change is checked like a new order. A market order is cancelled when it is about to "
            "trade beyond a bound. Auctions are exempt."
        ),
        assumed("The protections are off until staff turn them on, as the ready-made markets do."),
    ),
    rule(
        "714(b)(4)",
        "Price level protection for complex orders",
        filed(
            "A complex order that legs in may trade at only so many prices in each leg, from 1 "
            "to 10 as the exchange sets for the class. Its balance is then cancelled."
        ),
        assumed(
            "Once a leg has used its last price, the cancel comes when the next step would need "
            "another, or when nothing more can trade."
        ),
        Before(
            "protections",
            "A",
            "The old price level protection counted a complex order in the same way, but only in "
            "legs with no away quote on the contra side.",
        ),
        Formerly("protections", "714(b)(1)"),
        Source("protections", "Rule 714(b)(4)"),
    ),
)


_NEW_IN_TEXT: Final = Before("legging", "A", "The old text is silent, and the same applies.")
_OLD_PARAGRAPHS: Final = {
    "(2)(i)": "(1)",
    "(2)(ii)": "(1)",
    "(3)": "(2)",
    **{f"(4)({each})": f"(3)({each})" for each in ("i", "ii", "iii", "iv")},
}


def _legging(paragraph: str, title: str, *parts: Statement | Before) -> Rule:
    source = Source("legging", f"Options 3, Section 7(k){paragraph}")
    old = _OLD_PARAGRAPHS.get(paragraph)
    formerly = [Formerly("legging", f"O3.7(k){old}")] if old else []
    return rule(f"O3.7(k){paragraph}", title, *parts, *formerly, source)


LEGGING: Final = (
    _legging(
        "",
        "Legging orders",
        filed(
            "For a resting complex order with two option legs in equal size, the exchange can "
            "show an order in one leg's own book. It is firm and part of the BBO, lasts no "
            "longer than the day, is never routed, and never ranks as a Priority Customer's."
        ),
        filed(
            "The system looks for legging orders when a complex order comes to rest, and again "
            "an interval of up to a second after a leg's BBO or NBBO changes."
        ),
        assumed(
            "A change in the top of the complex book, a removal, an opening, or the end of an "
            "auction or Posting Period also starts the interval before an evaluation. A strategy "
            "has one timer, which later changes do not restart. The older parent is looked at "
            "first."
        ),
        filed("Staff may cap the number of legging orders, or remove them in a disorderly market."),
        assumed(
            "The cap is for each class. At the cap the youngest parent's legging order gives way "
            "to an older parent's, but lowering the cap removes none."
        ),
    ),
    _legging(
        "(1)",
        "The price and size of a legging order",
        filed(
            "The first complex order on its side can have a legging order in one leg or both. The "
            "price is what achieves the net price when the other leg trades at its best, other "
            "legging orders aside. It must match or improve the BBO, in the series' increment."
        ),
        assumed(
            "The price is rounded in the parent's favour, must be above zero, and may not lock or "
            "cross the BBO."
        ),
        assumed(
            "Its size is the lesser of the parent's open size and the displayed size that it "
            "leans on. It shrinks at once, and improves at the next evaluation if its parent is "
            "still first."
        ),
        Before(
            "legging",
            "A",
            "Only the first leg that qualifies gets one. This follows the old text, which may be "
            "narrower than what the system then did.",
        ),
    ),
    _legging(
        "(2)(i)",
        "None that would lock or cross away",
        filed("No legging order is made at a price that locks or crosses another exchange."),
    ),
    _legging(
        "(2)(ii)",
        "None during an auction or Posting Period",
        filed(
            "None is made during an auction in the strategy or in either leg, or during a Posting "
            "Period on the same side of the series."
        ),
        assumed("A flash exposure counts as an auction."),
        Before("legging", "F", "Only the Posting Period stood in the way."),
    ),
    _legging(
        "(2)(iii)",
        "None outside the price limits",
        filed("None is made if either leg would trade outside the complex price limits."),
        _NEW_IN_TEXT,
    ),
    _legging(
        "(2)(iv)",
        "None where one already stands",
        filed("None is made if the series already has a legging order at that price and side."),
        assumed("The exception is a parent that ranks ahead, whose legging order replaces it."),
        _NEW_IN_TEXT,
    ),
    _legging(
        "(2)(v)",
        "None for two calls or two puts on one side",
        filed("None is made for an order that buys two calls or two puts, or sells two."),
        _NEW_IN_TEXT,
    ),
    _legging(
        "(2)(vi)",
        "None while a leg is closed or halted",
        filed("None is made before a series has opened, or while it is halted."),
        assumed("Legging orders that stand are removed when either leg halts or closes."),
        _NEW_IN_TEXT,
    ),
    _legging(
        "(3)",
        "When a legging order trades",
        filed(
            "A legging order is last at its price, behind even hidden size. When it trades, the "
            "other leg trades at once at its best price here, and the parent's other legging "
            "order is removed."
        ),
        assumed(
            "That other leg passes over any legging order, and is allocated with no entitlement."
        ),
        filed("Another complex order can trade with both legging orders of one parent."),
        assumed(
            "If a step could not complete every parent that it touches, those legging orders are "
            "removed and the incoming order goes on without them. No parent is left with one leg."
        ),
        filed("That removal changes the BBO, so the strategy is evaluated again."),
        assumed("That interval starts only once the order that tried the step has left the book."),
    ),
    _legging(
        "(4)(i)",
        "Removed when outbid, or locked by away",
        filed(
            "A legging order is removed once it is no longer at the BBO, or once it locks or "
            "crosses another exchange."
        ),
        Before("legging", "F", "It stayed when another exchange moved to lock or cross it."),
    ),
    _legging(
        "(4)(ii)",
        "Removed when the net price is out of reach",
        filed("It is removed once the other leg's best price no longer gives the net price."),
    ),
    _legging(
        "(4)(iii)",
        "Removed when the parent trades",
        filed("It is removed when any part of its parent trades on the complex book."),
        assumed("Legging orders are also removed when the parent legs in."),
    ),
    _legging(
        "(4)(iv)",
        "Removed when the parent is cancelled or changed",
        filed("It is removed when its parent is cancelled or changed."),
    ),
    _legging(
        "(4)(v)",
        "Removed outside the price limits",
        filed("It is removed once either leg's price is outside the complex price limits."),
        _NEW_IN_TEXT,
    ),
    _legging(
        "(4)(vi)",
        "Removed when an auction starts",
        filed("It is removed when an auction starts in the strategy or in either leg."),
        assumed("A flash exposure counts as an auction."),
        Before("legging", "F", "It stayed up through an auction."),
    ),
    _legging(
        "(4)(vii)",
        "Replaced by a better one",
        filed(
            "It is removed when another complex order generates one at a better price, or at the "
            "same price with higher priority."
        ),
        assumed(
            "Higher priority means a better net price in the same strategy, or a Priority "
            "Customer's order against anyone else's in a different strategy."
        ),
        _NEW_IN_TEXT,
    ),
)
