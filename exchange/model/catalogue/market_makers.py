"""Market makers: their quotes, their risk limits, and the roles that the filings ended."""

from typing import Final

from exchange.model.catalogue.entry import Before, Rule, Source, assumed, filed, published, rule

MARKET_MAKERS: Final = (
    rule(
        "804(a)",
        "Who may quote",
        published(
            "Only a market maker appointed to a class can quote in it. A class has one PMM and "
            "any number of CMMs."
        ),
        published(
            "A quote replaces the member's last one in the series. A side keeps its place in the "
            "queue if its price is unchanged and its size is no more than what was left."
        ),
        published("Each side trades like a limit order, but is never exposed or routed."),
    ),
    rule(
        "804(b)",
        "A quote's bid must be under its offer",
        published("A quote that locks or crosses itself is rejected, and the old one stays."),
    ),
    rule(
        "803(b)(4)",
        "Quote width",
        published("A market maker's bid and offer may be no further apart than a set amount."),
        published("The limit does not apply in a series with nine months or more to run."),
        assumed(
            "Width is checked when a two-sided quote is entered in an open series. A wider one "
            "stands, and is recorded as a violation."
        ),
        filed("The limit is lifted in a Limit or Straddle State."),
        Source("protections", "Rule 702(d)(4), which refers to it"),
    ),
    rule(
        "804.03",
        "Anti-internalization",
        filed(
            "A market maker does not trade with itself. When the allocation of its order or quote "
            "would give a contract to its own resting interest, that interest is cancelled and the "
            "price is allocated afresh. Own interest that would get nothing stays."
        ),
        filed("This does not apply in auctions or to complex trades."),
        assumed(
            "The protection does not apply in an exposure, at an opening, or against a legging "
            "order."
        ),
        assumed(
            "Both sides of a resting quote are cancelled. The member's own size does not count "
            "towards filling its all-or-none or fill-or-kill order."
        ),
        Before("protections", "F", "A market maker could trade with its own quote or order."),
        Source("protections", "Supplementary Material .03 to Rule 804"),
    ),
    rule(
        "804(g)(1)",
        "Risk limits in a class",
        filed(
            "A market maker sets a period and four thresholds for each class. If its quotes trade "
            "past any threshold within the period, all its quotes in the class are removed."
        ),
        filed(
            "Volume counts contracts. Percent measures them against quoted size. Vega nets bought "
            "against sold. Delta nets calls bought and puts sold against calls sold and puts "
            "bought. A counter that only equals its threshold removes nothing."
        ),
        published(
            "By default, percent follows Nasdaq's later formula. For each series and side it "
            "divides the contracts executed by the size that stood before the latest execution "
            "plus those executed earlier. Bought offsets sold, and calls are added to puts."
        ),
        filed("The filed words measure it against the total size of the quotes in the class."),
        assumed(
            "With risk-percent set to class, it is the volume as a share of the volume plus all "
            "that the member now quotes in the class, on both sides. It cannot pass 100, so a "
            "threshold of 100 or more never removes a quote."
        ),
        assumed(
            "The counters are checked once an incoming order has finished, and not when a "
            "threshold changes. A removal resets them, and the member may quote again at once."
        ),
        filed("A member that sets nothing gets the exchange's defaults."),
        assumed(
            "The default thresholds are 1s, 5,000 for volume, delta and vega, and 2,000 for "
            "percent, or 100 when that is measured against the class."
        ),
        Before(
            "protections", "A", "There were no defaults: only thresholds that were set applied."
        ),
        Source("protections", "Rule 804(g)(1)"),
    ),
    rule(
        "804(g)(2)",
        "Market-wide risk limit",
        filed(
            "If a market maker's quotes are removed more often than its market-wide threshold "
            "allows within a period, they are removed in every class."
        ),
        filed("The member can ask for removals on ISE Gemini to count as well."),
        published("Its quotes are then rejected until staff let it back in."),
        assumed("The default is 10 removals in 60s."),
        Before("protections", "A", "There was no default threshold."),
        Source("protections", "Rule 804(g)(2)"),
    ),
    rule(
        "803(c)(1)",
        "Customer orders held for the PMM",
        filed(
            "When price level protection stopped a Priority Customer's order, the PMM had to deal "
            "with the balance promptly. It could fill any part at a price at least as good as the "
            "NBBO and better than this exchange's own, or release any part to the book."
        ),
        assumed("A released order starts a new count of price levels."),
        Source("protections", "Rule 803(c)(1), deleted text"),
        ended_by="protections",
    ),
    rule(
        "803.03",
        "Back-Up PMM",
        filed(
            "While the PMM had no quote in a series, a CMM that had volunteered and was quoting "
            "there took on its rights and duties, though its duty to quote stayed a CMM's. It "
            "stepped down when the PMM quoted again."
        ),
        filed(
            "Among several volunteers the choice went by lowest offer, highest bid, largest offer "
            "size, largest bid size, and then earliest offer."
        ),
        assumed(
            "Every CMM is taken to be approved for the role. If nobody can be chosen when the "
            "PMM's quote goes, the choice is made as soon as somebody can."
        ),
        Source("protections", "Supplementary Material .03 to Rule 803, deleted text"),
        ended_by="protections",
    ),
)


def _directed(rule_id: str, title: str, text: str, assumption: str = "") -> Rule:
    ours = [assumed(assumption)] if assumption else []
    source = Source("directed", f"Rule {rule_id}, deleted text")
    return rule(rule_id, title, filed(text), *ours, source, ended_by="directed")


DIRECTED: Final = (
    rule(
        "811",
        "Directed Orders",
        filed("Rule 811 was deleted, so an order directed to a market maker is now rejected."),
        filed(
            "SR-ISE-2017-03 had already announced that these orders would be suspended, and they "
            "were from 24 February 2017."
        ),
        assumed(
            "In the sandbox the deletion of Rule 811 alone decides whether Directed Orders work."
        ),
        Before(
            "directed",
            "F",
            "A broker could send an order to a market maker of its choice, who had one second "
            "to put it into the PIM or release it to the book, and then came last in priority.",
        ),
        Source("directed", "Rule 811"),
        Source("protections", "Rule 811, opening paragraph"),
        ended_by="directed",
    ),
    _directed(
        "811(a)",
        "Who could send a Directed Order",
        "A Directed Order went from an EAM to a market maker, through the exchange's system.",
    ),
    _directed(
        "811(b)",
        "The daily choice to accept Directed Orders",
        "A market maker chose each day whether to accept Directed Orders. If it did, it had to "
        "take them from every EAM, and was told who had sent each one.",
        "The choice lapses when the trading date changes.",
    ),
    rule(
        "811(c)(1)",
        "The Directed Market Maker as agent",
        filed(
            "The market maker had to put the order's interest ahead of its own, seek the best "
            "execution for it, and keep to the law in doing so."
        ),
        Source("directed", "Rule 811(c)(1) and (2), deleted text"),
        ended_by="directed",
        simulated=False,
    ),
    _directed(
        "811(c)(3)",
        "One second to decide",
        "The market maker had one second to enter the order into the PIM or to release it.",
        "The market maker releases the whole order, or enters all of it into the PIM. An "
        "order released while the series is not open waits on the book.",
    ),
    _directed(
        "811(c)(3)(i)",
        "No backing away while holding the order",
        "A market maker quoting at the NBBO against the order could not worsen that price or cut "
        "that size while it held the order. Doing so broke Rule 400, unless an automated quoting "
        "system that knew nothing of the order made the change.",
        "A worsened quote stands, and a violation is recorded. A bot's quotes count as automated.",
    ),
    _directed(
        "811(c)(3)(ii)",
        "Automatic release",
        "If the market maker did nothing for a second, the system released the order.",
    ),
    _directed(
        "811(d)",
        "The Guarantee",
        "If the order was marketable when it arrived and the market maker was quoting at the NBBO "
        "against it, that price and size were locked in for the order. The market maker could "
        "not take them back.",
        "If the Guarantee is better than the NBBO at release, the order is broadcast at the "
        "Guarantee's price. A Guarantee lasts through exposure and routing, is used as soon as "
        "away is no better, and comes before any worse price. It lapses once the order rests. "
        "While it stands, a PIM at a worse price is rejected.",
    ),
    _directed(
        "811(e)",
        "A released Directed Order",
        "Once released, the order was treated like any other, apart from the market maker's last "
        "place and the one-second broadcasts. It never traded through the NBBO. No order type was "
        "excepted: an all-or-none order had its Guarantee, its broadcast and its one-second bar.",
        "An all-or-none order uses its Guarantee only if that and the rest fill it whole. An "
        "add-liquidity order that is marketable on release is cancelled.",
    ),
    _directed(
        "811(e)(1)",
        "The Directed Market Maker comes last",
        "At every price, all other interest traded with the order before the market maker did. "
        "That held for all the market maker's interest, displayed or not.",
        "Among themselves, the market maker's orders and quotes go by time.",
    ),
    _directed(
        "811(e)(1)(i)",
        "Broadcast before the market maker trades",
        "If some of the order was left after the others at the NBBO had filled, and the market "
        "maker was quoting there or owed a Guarantee, members had one more second to trade with "
        "it first. The market maker then traded, for at least any Guarantee, and the order went on "
        "to the next price.",
        "No one has an entitlement at the end of a Directed Order's broadcast.",
    ),
    _directed(
        "811(e)(2)(i)",
        "No longer marketable, with a Guarantee",
        "The order was broadcast for a second. It then traded with anything at the Guarantee's "
        "price or better, next with the market maker under the Guarantee, and any balance rested.",
    ),
    _directed(
        "811(e)(2)(ii)",
        "Not marketable, with no Guarantee",
        "The order went on the book, and for one second the market maker was barred from sending "
        "its own order to trade with it.",
        "A trade by the market maker within that second stands, and is recorded as a "
        "violation. A quote counts as an order here, and it is the same when the Directed Order "
        "is the taker of what the market maker sent after the release.",
    ),
    _directed(
        "811(e)(3)",
        "Directed to the PMM, with a better price away",
        "If another exchange had the best price and the market maker was the PMM, the order was "
        "broadcast for a second. It then traded here at the NBBO or better, the PMM last, and any "
        "balance was exposed and routed as usual.",
    ),
)
