"""Orders: what is accepted, the types, and who gets what at one price."""

from typing import Final

from exchange.model.catalogue.entry import Before, Source, assumed, filed, published, rule

ORDERS: Final = (
    rule(
        "711(a)",
        "Accepted orders are binding",
        filed("A bid or offer that is made and accepted under the rules is a binding contract."),
        published(
            "An order trades as far as it can on arrival. What is left of a limit order rests on "
            "the book at its price, for the day."
        ),
        assumed(
            "The checks on entry run in a fixed order: size, increment, instructions, withdrawn "
            "order types, Limit State, spread, limit price. The first to fail is the one "
            "reported, and a rejection changes nothing."
        ),
        assumed(
            "Prices are whole cents, a contract covers 100 shares, and time passes in whole "
            "milliseconds on the room's own clock."
        ),
        Source("protections", "Rule 711(a)"),
    ),
    rule(
        "710",
        "Price increments",
        published(
            "A price must be a multiple of its increment. A penny class moves in 0.01 under 3.00 "
            "and in 0.05 from there; a penny-all class always in 0.01; a non-penny class in 0.05 "
            "and then 0.10."
        ),
        published("Complex orders, the PIM and Block auctions use 0.01 in every class."),
        assumed(
            "Facilitation and Solicitation auctions, and their responses, can also be priced in "
            "cents."
        ),
        Source("protections", "Rule 714(b)(1)(iii), for the three categories"),
    ),
    rule(
        "715",
        "Order types, changes and cancels",
        published(
            "An order lasts for the day unless it is good till cancelled (GTC), which survives "
            "the close. Its member may cancel or change it."
        ),
        published(
            "Only a cut in size keeps an order's place in the queue. After any other change it "
            "arrives anew."
        ),
        assumed("A change that is refused leaves the order as it was."),
        published(
            "Immediate or cancel (IOC) trades what it can here and drops the rest. Fill or kill "
            "(FOK) trades whole at once or not at all. An intermarket sweep order (ISO) is an "
            "IOC that pays no attention to away prices."
        ),
        published("An add-liquidity order is cancelled if it would lock or cross the NBBO."),
        published(
            "A reserve order displays only part of its size. Once that part is used up and the "
            "incoming order is done, it shows a fresh part at the back of the queue."
        ),
        published("In an open series, what is left of a market order never rests."),
        published(
            "Instructions that contradict each other, such as IOC with GTC, reject the order. So "
            "does a single-leg instruction on a complex order, or the reverse."
        ),
        assumed(
            "A single-leg order that is exposed, routed or in a market maker's hands can be "
            "cancelled but not changed."
            " One in a Posting Period can be changed like any resting order."
        ),
    ),
    rule(
        "715(d)",
        "Stop orders",
        published(
            "A stop order to buy waits unseen until the best bid here, or a later trade here, is "
            "at or above its stop price. It is then elected, and enters as a new order."
        ),
        published("A trade between two complex orders elects nothing."),
        published(
            "The Limit State, spread and limit price checks wait until election. One that fails "
            "then cancels the order."
        ),
        assumed("Stops are elected oldest first, after the incoming order has finished."),
        Source("protections", "Rule 702(d)(3), which refers to it"),
    ),
    rule(
        "715(q)",
        "Minimum quantity orders",
        filed("This order type was withdrawn, so an order with a minimum is now rejected."),
        Before(
            "protections",
            "F",
            "The first execution had to reach the minimum, and until then the order rested "
            "without priority. The member chose whether the balance became a regular order or "
            "kept the minimum. A balance smaller than a kept minimum was all-or-none.",
        ),
        Before(
            "protections",
            "A",
            "A resting balance that turns regular is handled as an incoming order, just ahead of "
            "resting all-or-none orders. While it still has a minimum, it ends no exposure and no "
            "PIM.",
        ),
        Source("protections", "Rule 715(q), deleted text"),
        ended_by="protections",
    ),
    rule(
        "717.04",
        "Broadcast of an all-or-none order",
        filed(
            "An all-or-none order that cannot trade is announced to members with its side, size "
            "and price. One second later it counts as exposed, and its own broker may trade "
            "with it."
        ),
        assumed(
            "A broker that trades with its client's order sooner than a second after the "
            "broadcast keeps the trade, and a violation is recorded."
        ),
        Before("protections", "F", "Minimum quantity orders were announced too, minimum included."),
        Source("protections", "Supplementary Material .04 to Rule 717"),
    ),
)

ALLOCATION: Final = (
    rule(
        "713",
        "Who trades first",
        published(
            "The best price trades first, at the resting order's price. Within one price the "
            "order is: displayed Priority Customers, one market maker's entitlement, other "
            "displayed interest pro-rata, hidden reserve size, all-or-none orders, and last the "
            "legging order."
        ),
        assumed(
            "After an incoming order finishes, knock-on work runs in this order until nothing "
            "changes: risk removals, exposures that can end early, stops, resting all-or-none "
            "orders, resting complex orders, rotations. Timers fire by due time, then by age."
        ),
    ),
    rule(
        "713.01(a)",
        "Priority Customers, then pro-rata",
        published(
            "Priority Customers fill first, in the order they arrived. Everyone else shares what "
            "is left in proportion to displayed size."
        ),
        published(
            "The largest size is served first, and the earlier of two equal sizes. A share is "
            "rounded up, and never exceeds the size behind it."
        ),
        assumed(
            "Each share is worked out afresh: contracts left × own size ÷ the total size of "
            "those not yet served."
        ),
        published(
            "Hidden reserve size trades only after all displayed size at its price: Priority "
            "Customers by time, then the others pro-rata on what they have left."
        ),
        published("A professional is a customer, but has no priority and ranks with firms."),
    ),
    rule(
        "713.01(b)",
        "The PMM's entitlement",
        assumed(
            "After Priority Customers, the PMM's quote gets 60% of what is left if one other "
            "stands at the price, 40% with two others and 30% with more, rounded up. If its "
            "pro-rata share is larger, it gets that."
        ),
        published(
            "The entitlement belongs to a quote, not an order, and only at the price that was "
            "the NBBO when the incoming order arrived. It cannot exceed the quote's size, and "
            "the quote then takes no part in the pro-rata step."
        ),
        published("Priority Customers and legging orders are not counted among the others."),
        assumed("There is no entitlement in an exposure, an opening or a complex trade."),
        Before("protections", "F", "A Back-Up PMM had it while the PMM was not quoting."),
    ),
    rule(
        "713.01(c)",
        "Small orders go to the PMM",
        published(
            "If an order was entered for 5 contracts or fewer, the PMM's quote at the NBBO gets "
            "all that Priority Customers leave, up to its size."
        ),
        assumed(
            "Cutting an order's size does not make it a small one. An order that arrives anew "
            "after a change counts at its new size."
        ),
        published(
            "An order that prefers another market maker at that price gives the PMM no such right."
        ),
    ),
    rule(
        "713.02",
        "All-or-none orders come last",
        filed(
            "An all-or-none order has no priority. It can trade only once the other interest at "
            "its price is used up, and only for its whole size."
        ),
        published("ISE later made these orders immediate. The sandbox follows the filed text."),
        assumed("An all-or-none order is not displayed, exposed or routed."),
        assumed(
            "As soon as the book could fill a resting one whole without trading through away, it "
            "trades as the taker, even while an auction or exposure runs."
        ),
        assumed("An incoming buy passes over an all-or-none offer that is priced under the NBB."),
        Before("protections", "F", "Minimum quantity orders ranked in the same way."),
        Source("protections", "Supplementary Material .02 to Rule 713"),
    ),
    rule(
        "713.03",
        "Preferenced orders",
        published(
            "An order can name a preferred market maker. If that firm is quoting at the NBBO it "
            "takes the entitlement in the PMM's place: 60% of what Priority Customers leave with "
            "one other at the price, 40% with more, or its pro-rata share if that is larger."
        ),
        published("A PMM that is preferred still gets orders of 5 contracts or fewer."),
    ),
)
