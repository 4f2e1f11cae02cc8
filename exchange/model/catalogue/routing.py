"""Better prices on other exchanges: exposure, then routing."""

from typing import Final

from exchange.model.catalogue.entry import Before, Formerly, Source, assumed, filed, published, rule

_HANDLER: Final = Before("routing", "F", "A Linkage Handler carried the order, not NES.")

ROUTING: Final = (
    rule(
        "1901.02",
        "Flash exposure",
        filed(
            "An order that could only go on by trading through another exchange is first shown "
            "to all members at the NBBO, for up to a second, so that one of them can match it."
        ),
        filed("A response must be in the regular increment and no larger than the exposed size."),
        assumed(
            "The exposure ends early if away moves so that the order can trade here or no longer "
            "reaches away, or if a contra order or quote arrives that reaches the away price. "
            "That arrival joins the responses, with any reserve size in full. All-or-none and "
            "add-liquidity orders end nothing."
        ),
        assumed("After any other move of away, the exposure goes on at the new away price."),
        assumed(
            "At the end, responses and the book trade together at the away price or better, with "
            "no entitlement. A response under the NBB counts as priced at the NBB, and unused "
            "responses are cancelled."
        ),
        Source("routing", "Supplementary Material .02 to Rule 1901"),
    ),
    rule(
        "1901.02(d)",
        "Routing after the flash",
        filed(
            "What the flash leaves goes through NES to each exchange with a better price than "
            "this one, for no more than that exchange displays. The rest trades here if it can, "
            "and otherwise rests."
        ),
        assumed(
            "The best price is routed to first, and equal prices in order of name. At an equal "
            "price this exchange goes ahead of the others. A market order's balance is cancelled."
        ),
        _HANDLER,
        Source("routing", "Supplementary Material .02(d) to Rule 1901"),
    ),
    rule(
        "1901.04",
        "Opting out of the flash",
        filed("Only a Non-Customer order may skip the flash."),
        published("That means a firm's or a market maker's. A professional's is rejected too."),
        Source("routing", "Supplementary Material .04 to Rule 1901"),
    ),
    rule(
        "1901.04(a)",
        "Routing without a flash",
        filed(
            "An order that has opted out is routed to the better prices at once. The rest trades "
            "here if it can, and otherwise rests."
        ),
        _HANDLER,
        Source("routing", "Supplementary Material .04(a) to Rule 1901"),
    ),
    rule(
        "1901.05(a)",
        "Sweep orders",
        filed(
            "A sweep order is never flashed. It is routed to the better prices at once and trades "
            "what it can here, and anything left is cancelled."
        ),
        _HANDLER,
        Source("routing", "Supplementary Material .05(a) to Rule 1901"),
    ),
    rule(
        "1902",
        "No locking or crossing another exchange",
        assumed(
            "A quote is never exposed or routed, so a side that would lock or cross the away "
            "market is cancelled after it has traded what it can here."
        ),
        Source("routing", "Supplementary Material .02 to Rule 1903, which refers to it"),
    ),
    rule(
        "1903",
        "The routing broker",
        filed(
            "NES, a broker owned by Nasdaq, routes for the exchange. The exchange decides when "
            "and where an order goes, and the broker cannot alter it."
        ),
        assumed(
            "When an answer takes time, the rest of the order goes on without waiting. It ignores "
            "the quote that it was routed to, which shrinks only when the answer comes, so it may "
            "trade here or rest at a price that locks that quote."
        ),
        assumed(
            "If that quote has gone by then, the routed part rejoins the balance, which loses its "
            "place and is handled again with no second flash."
        ),
        assumed("An order with any part away counts as routed until the answer comes."),
        Before("routing", "F", "Linkage Handlers, brokers with no tie to the exchange, routed."),
        Source("routing", "Rule 1903(a) and (e)"),
    ),
    rule(
        "1903(b)",
        "Do-not-route orders",
        filed("Routing is optional. A member that does not want it marks the order do-not-route."),
        published("The order is still flashed. A balance that reaches away is then cancelled."),
        Source("routing", "Rule 1903(b)"),
    ),
    rule(
        "1903(c)",
        "Information barriers around routing",
        filed(
            "The exchange must keep controls that stop confidential information from leaking "
            "between itself, NES, any routing broker and their affiliates. NES's books and staff "
            "are overseen as the exchange's own, and it may not route through a broker that the "
            "exchange or an affiliate examines."
        ),
        Before("routing", "F", "A like barrier stood between the exchange and each handler."),
        Formerly("routing", "1903(b)"),
        Source("routing", "Rule 1903(c)"),
        simulated=False,
    ),
    rule(
        "1903(d)",
        "Market access check",
        filed("NES runs risk tests on an order before routing it, and stops one that fails."),
        assumed(
            "The one test here is a cap on the value routed for an order, price × size × 100, "
            "checked on the running total before each hop. A balance that would pass the cap is "
            "cancelled."
        ),
        Before("routing", "F", "The rule had no such check."),
        Source("routing", "Rule 1903(d)"),
    ),
    rule(
        "1903(f)",
        "Away fills are binding",
        filed("A member must honour a fill on another exchange just as it would a fill here."),
        filed(
            "So a fill that was on its way is still the member's after it cancels, or after the "
            "close. The cancel takes what is here at once, and later whatever comes back unfilled."
        ),
        assumed("The other exchange fills at its quote, which shrinks by that much."),
        Source("routing", "Rule 1903(f)"),
    ),
    rule(
        "1903.01",
        "Preferring a market maker on another exchange",
        filed("The routing broker may name a preferred market maker where it sends an order."),
        Source("routing", "Supplementary Material .01 to Rule 1903"),
        simulated=False,
    ),
    rule(
        "1903.02",
        "When the router is down",
        filed(
            "If NES cannot route, an order that would have to trade through, lock or cross "
            "another exchange is cancelled."
        ),
        assumed("An order is still flashed first, and only the balance is cancelled."),
        Before("routing", "F", "The same held when no Linkage Handler was working."),
        Source("routing", "Supplementary Material .02 to Rule 1903"),
    ),
)
