"""The PIM, and the Block, Facilitation and Solicitation mechanisms."""

from typing import Final

from exchange.model.catalogue.entry import (
    Before,
    Rule,
    Source,
    Statement,
    assumed,
    filed,
    published,
    rule,
)


def _halted(rule_id: str, auction: str, before: str = "The auction ended the same way.") -> Rule:
    return rule(
        rule_id,
        f"A halt ends {auction}",
        filed(f"If trading is halted during {auction}, it ends at once and nothing trades."),
        assumed("The orders in it and all responses are cancelled."),
        Before("protections", "A", before),
        Source("protections", f"Rule {rule_id}"),
    )


def _cross_entry(contracts: int) -> tuple[Statement, ...]:
    return (
        filed("The other side may be made up of several parties, which together match its size."),
        published("None of them may be a market maker."),
        assumed(
            f"On a strategy every leg must be open, and the smallest must hold {contracts} "
            "contracts. The net price must have leg prices, be at or inside both the complex book "
            "and the legs' market, and be better than any Priority Customer's complex order."
        ),
    )


AUCTIONS: Final = (
    rule(
        "716",
        "What all auctions share",
        published(
            "An auction needs an open series. It is broadcast to members, whose responses stay "
            "hidden and may be no larger than the auction."
        ),
        published("Several auctions may run in a series at once, but only one PIM."),
        assumed(
            "Each has its own timer and responses, and the start of one ends no other. Exposures "
            "run beside them."
        ),
        assumed(
            "Where several parties make up a counter-side, what it gets at each price is shared "
            "pro-rata on what each has left, the first named first among equals."
        ),
        assumed(
            "Only a PIM or Facilitation has a guarantee, so asking for a share in another auction "
            "rejects it. So does naming parties for a Block, which has no counter-side."
        ),
        published("The PIM, Facilitation and Solicitation also take a strategy, at a net price."),
        assumed(
            "With a stock leg, the stock's quote goes into the legs' market, and only the option "
            "legs count towards the least size."
        ),
        assumed(
            "On a strategy, the responses and the complex book are allocated as in a series, with "
            "the complex book's best limit prices for the BBO and the NBBO. A market order resting "
            "there has no price, so it bars no cross from starting."
        ),
        assumed(
            "Interest with no leg prices at its own price, the counter-side included, counts as "
            "priced at the lowest price above it that has them, up to the crossing price. With no "
            "such price it takes no part."
        ),
        assumed(
            "What is left of a PIM or Facilitation then legs in by one step and is allocated "
            "afresh, and so on, under price level protection. What can trade nowhere is cancelled. "
            "A halt in any leg ends the auction with no trade."
        ),
        assumed(
            "Responses and the book take part alike, reserve size in full and all-or-none orders "
            "not at all. A response under the NBB counts as priced at the NBB."
        ),
        assumed("Outside a PIM, a response can be at any price, and changed or cancelled freely."),
        published("A Block, Facilitation or Solicitation can be cancelled while it runs."),
        Before("legging", "A", "A legging order took part too, last at its price."),
        assumed("Cancelling either side of a cross cancels both."),
        assumed(
            "A Block, Facilitation or Solicitation never trades at a worse price for the agency "
            "order than away shows at its end. Any part that would is cancelled."
        ),
        Source("protections", "Rule 716"),
    ),
    rule(
        "723(a)",
        "Price Improvement Mechanism",
        filed(
            "An EAM pairs a client's order with a counter-side order of the same size, its own "
            "or one that it solicited, and the market gets a chance to offer the client a better "
            "price."
        ),
        Source("pim", "Rule 723(a)"),
    ),
    rule(
        "723(b)",
        "Entering a PIM",
        filed(
            "The broker enters both sides at once: the agency order, and a counter-side order for "
            "its full size. The cross can be priced in whole cents in any class."
        ),
        filed(
            "Only an EAM can enter one. The counter-side may be made up of several parties, whose "
            "sizes add up to the order's."
        ),
        published("A market maker may be one of those parties."),
        published("The series must be open, with no other PIM running in it."),
        assumed("On a strategy every leg must be open, and no other PIM may be running in it."),
        Source("pim", "Rule 723(b) and (b)(3)"),
    ),
    rule(
        "723(b)(1)",
        "Small PIM orders in a one-cent market",
        filed(
            "If the agency order is for under 50 contracts and the NBBO is one cent wide, a cross "
            "to buy must be a cent under the NBO and above this exchange's best bid. The system "
            "rejects one that is not."
        ),
        Before(
            "pim",
            "F",
            "From 19 January 2017 the same test was a duty of the member. A cross that failed it "
            "ran, and the member could be fined under Rule 1614(d)(4).",
        ),
        Before("pim", "A", "A cross that also fails the test of 723(b)(2) is still rejected."),
        Source("pim", "Rule 723(b)(1), first and second texts"),
    ),
    rule(
        "1614(d)(4)",
        "The fine for a small PIM order",
        filed(
            "Until the system enforced Rule 723(b)(1), a member whose small cross did not improve "
            "a one-cent market faced a fine under this paragraph."
        ),
        assumed("The violation is recorded. The filing gives no amounts, and none is charged."),
        Source("pim", "Rule 723(b)(1), first text, which refers to it"),
        ended_by="pim",
    ),
    rule(
        "723(b)(2)",
        "The price of a PIM",
        filed(
            "Any other cross to buy must be priced at the NBO or better, and above this "
            "exchange's best bid."
        ),
        published("Nor may it be under the NBB."),
        published(
            "On a strategy the price must be strictly inside both the complex book's best limit "
            "prices and the net bid and offer that the legs make."
        ),
        assumed("That net price must also have leg prices."),
        Source("pim", "Rule 723(b)(2)"),
    ),
    rule(
        "723(b)(4)",
        "A PIM cannot be withdrawn",
        filed(
            "Once entered, the cross cannot be cancelled. The one change allowed is a better "
            "price from the counter-side."
        ),
        assumed("Responses and early endings still go by the original crossing price."),
        assumed("The counter-side may improve even through the NBB, and then trades there."),
        Source("pim", "Rule 723(b)(4)"),
    ),
    rule(
        "723(c)",
        "Responding to a PIM",
        published(
            "While the PIM is broadcast, any member can respond at the crossing price or better, "
            "for up to its size. A response can be improved in price or size, but not worsened "
            "or cancelled."
        ),
    ),
    rule(
        "723(d)",
        "How a PIM is allocated",
        filed("At the end the agency order is filled in full, at the best prices on offer."),
        assumed(
            "Prices better than the counter-side's trade first: Priority Customers by time, then "
            "pro-rata. At the counter-side's price come Priority Customers, the guarantee, and "
            "the others pro-rata. The counter-side takes what is left."
        ),
        published("The guarantee is 40%, or any smaller share that the initiator asks for."),
        assumed(
            "It is taken of the order's original size and rounded down. It is at least one "
            "contract, unless the share asked for is 0."
        ),
        published(
            "With auto-match the counter-side matches the size at each better price within its "
            "limit, for as long as the balance is more than twice that size. The first price at "
            "which it is not is allocated as the final one."
        ),
        assumed(
            "A same-side order that is marketable, or priced above the cross, ends the PIM early. "
            "So does a marketable contra order, which trades first, midway between the NBB and "
            "the best price on offer, rounded in the agency order's favour. If the NBB is above "
            "that best price it takes no part. Quotes never end a PIM, nor do all-or-none and "
            "add-liquidity orders."
        ),
        assumed(
            "A PIM on a strategy ends early when a complex order arrives there that is at the "
            "market, reaches the other side of the complex book or of the legs' market, or is on "
            "the agency order's side at a better price. That order is handled afterwards. "
            "Any price reaches a market order that rests on the complex book."
        ),
        assumed("An arriving order meets a PIM before it meets any flash exposure."),
        assumed(
            "A PIM's prices stand wherever the other exchanges have moved meanwhile, and a "
            "counter-side trades even under the NBB."
        ),
        Source("protections", "Rule 723(d)"),
    ),
    _halted(
        "723(d)(5)",
        "a PIM",
        "The PIM executed just before the halt took effect, in a series or on a strategy.",
    ),
    rule(
        "716(c)",
        "Block Order Mechanism",
        published(
            "A member asks the market for liquidity for 50 contracts or more, and may keep the "
            "side, price or size out of the broadcast."
        ),
        filed("Any member may start one, a market maker included."),
        assumed("If away is better than its limit at the end, the away price is its limit."),
        assumed(
            "The order all trades at one price: for a buy, the lowest within its limit at which "
            "the most contracts trade. Better-priced interest fills first at that price, then "
            "Priority Customers by time, then the rest pro-rata. Any balance is cancelled."
        ),
        Source("protections", "Rule 716(c)"),
    ),
    _halted("716(c)(3)", "a Block auction"),
    rule(
        "716(d)",
        "Facilitation Mechanism",
        filed(
            "An EAM brings a client's block-size order and stands ready to fill all of it, from "
            "its own account or with interest that it solicited."
        ),
        published("The order is for 50 contracts or more, at a price within the NBBO."),
        *_cross_entry(50),
        assumed("A Facilitation is allocated like a PIM, guarantee and auto-match included."),
        published(
            "Without auto-match, Priority Customers who bettered the price trade at the "
            "facilitation price, unless better prices can fill the whole order."
        ),
        assumed(
            "A better-priced Priority Customer's complex order that has no leg prices at the "
            "facilitation price trades at its own."
        ),
        Source("protections", "Rule 716(d)"),
    ),
    _halted("716(d)(3)(iv)", "a Facilitation"),
    rule(
        "716(e)",
        "Solicited Order Mechanism",
        filed(
            "An EAM crosses a client's order for 500 contracts or more with an order that it "
            "solicited. The client's order is filled whole or cancelled."
        ),
        published("The price must be within the NBBO."),
        *_cross_entry(500),
        assumed(
            "If better prices can fill the agency order whole, they do. Failing that, a Priority "
            "Customer resting at the price or better blocks the cross: the book and responses "
            "fill the order if they can fill it all, and otherwise it is cancelled."
        ),
        assumed(
            "With no such customer the two orders cross, provided the price is still within this "
            "exchange's BBO. A solicited order that does not trade is cancelled."
        ),
        Source("protections", "Rule 716(e) and (e)(2)"),
    ),
    _halted("716(e)(2)(iv)", "a Solicitation"),
)
