"""One situation for each of the four auctions."""

from collections.abc import Generator, Sequence
from typing import Final, NamedTuple

from exchange.bots.members import AGENT, DEALER, OTHER_AGENT
from exchange.bots.narration import Cited
from exchange.bots.script import SAME, Say, Script, Step
from exchange.bots.stage import Stage
from exchange.bots.staging import Situation
from exchange.model.catalogue.entry import assumed, filed, published
from exchange.model.commands import AddMember, ContraParty, EnterOrder, StartAuction
from exchange.model.prices import Lot, dollars
from exchange.model.terms import BUY, SELL, Capacity, Mechanism

_GROUP: Final = "Auctions"
_NAMES: Final = {"pim": "PIM", "facilitate": "Facilitation", "solicit": "Solicitation"}
_PURPOSES: Final = {
    "pim": Cited(
        "723(a)",
        filed(
            "The broker brings the other side, which makes a cross, and others may beat its price."
        ),
    ),
    "facilitate": Cited(
        "716(d)",
        filed("The broker takes the other side of its customer’s order, which makes a cross."),
    ),
    "solicit": Cited(
        "716(e)",
        filed("The broker has found another party to take the whole order, which makes a cross."),
    ),
    "block": Cited(
        "716(c)",
        published("A Block order comes with no other side, and may hide its side, price or size."),
    ),
}
GUARANTEE: Final = Cited(
    "723(d)",
    assumed(
        "Better prices trade first. At the cross’s price, after any Priority Customers, the broker "
        "is guaranteed up to 40% of the order."
    ),
)


class Answer(NamedTuple):
    member: str
    qty: int
    better_by: int  # cents


def pim(stage: Stage) -> Script:
    yield from _wide_market(stage, "A broker crosses a customer’s order to buy 100 in the PIM")
    first, second = stage.makers
    name = yield from run_auction(stage, "pim", 100, [Answer(first, 20, 1), Answer(second, 60, 0)])
    yield Say(
        f"{first} sold 20 first, at its better price. The broker got its guarantee of 40, "
        f"and {second} the last 40.",
        f"All 100 traded, and some at {dollars(stage.price(1) - 1)}, a cent better than the cross.",
        "auctions",
        planned=stage.traded_with(name) == {first: 20, AGENT: 40, second: 40},
        rule=GUARANTEE,
        last=True,
    )


def facilitation(stage: Stage) -> Script:
    yield from _other_agent_joins(stage)
    yield from _wide_market(stage, "A broker facilitates a customer’s order to buy 200")
    first, second = stage.makers
    answers = [Answer(OTHER_AGENT, 20, 2), Answer(first, 30, 2), Answer(second, 150, 0)]
    name = yield from run_auction(stage, "facilitate", 200, answers)
    price = stage.price(1)
    yield Say(
        f"Two responses offered {dollars(price - 2)}. {first} sold at that price, but the Priority "
        f"Customer was paid {dollars(price)}. The broker sold its guaranteed 80.",
        f"All 200 traded, and some at {dollars(price - 2)}, which is better than the cross.",
        "auctions",
        planned=stage.prices_of(name)[:2] == [Lot(20, price), Lot(30, price - 2)],
        rule=Cited(
            "716(d)",
            assumed(
                "Unless better prices can fill the whole order, a Priority Customer who offers one "
                "gets the cross’s price. The broker is guaranteed up to 40%."
            ),
        ),
        last=True,
    )


def solicitation(stage: Stage) -> Script:
    yield from _other_agent_joins(stage)
    yield from _wide_market(stage, f"A broker crosses a buyer of 500 with a seller, {DEALER}")
    answers = [Answer(stage.makers[0], 200, 1)]
    name = yield from run_auction(stage, "solicit", 500, answers)
    yield Say(
        f"The better price was for only a part, so all 500 crossed with {DEALER}.",
        f"All 500 crossed at {stage.shown(1)}, with the seller that the broker had found.",
        "auctions",
        rule=Cited(
            "716(e)",
            assumed(
                "With no Priority Customer in the way, better prices win only if they can fill "
                "the whole order."
            ),
        ),
        planned=stage.traded_with(name) == {DEALER: 500},
    )
    name = stage.context.new_id()
    yield EnterOrder(name, OTHER_AGENT, SELL, 1, stage.series, stage.price(1), "customer")
    yield Say(
        f"Now a Priority Customer of {OTHER_AGENT} offers one contract at {stage.shown(1)}.",
        f"Now a Priority Customer offers one contract at {stage.shown(1)}.",
        then="The same cross again.",
    )
    name = yield from run_auction(stage, "solicit", 500, answers)
    yield Say(
        f"The Priority Customer’s offer at {stage.shown(1)} blocks the cross. With the response it "
        "was far short of 500, so nothing traded.",
        f"Nothing traded: the Priority Customer’s offer at {stage.shown(1)} blocked the cross.",
        "auctions",
        rule=Cited(
            "716(e)",
            assumed(
                "A Solicitation may not cross ahead of a Priority Customer. The book and the "
                "responses fill all of it, or it is cancelled."
            ),
        ),
        last=True,
        planned=stage.ended_by(name) == "716(e)",
    )


def block(stage: Stage) -> Script:
    yield from _wide_market(stage, "A customer asks to buy a block of 100, hiding its limit")
    first, second = stage.makers
    name = yield from run_auction(
        stage, "block", 100, [Answer(first, 40, 3), Answer(second, 80, 1)]
    )
    price = stage.price(1) - 1
    yield Say(
        f"Both responses traded at {dollars(price)}, the lowest price at which all 100 could.",
        f"All 100 traded at {dollars(price)}.",
        "auctions",
        rule=Cited(
            "716(c)",
            assumed(
                "A Block order trades at a single price. Better-priced sellers fill first, and are "
                "paid that price too."
            ),
        ),
        last=True,
        planned=stage.prices_of(name) == [Lot(40, price), Lot(60, price)],
    )


def _other_agent_joins(stage: Stage) -> Script:
    if OTHER_AGENT not in stage.market.members:
        yield AddMember(OTHER_AGENT, "eam")


def _wide_market(stage: Stage, then: str) -> Script:
    yield from stage.clear()
    yield stage.quote(stage.makers[0], 50, -4, 4)
    yield Say(
        f"The market is wide: {stage.shown(-4)} bid, and offered at {stage.shown(4)}.",
        SAME,
        then=f"{then}, at {stage.shown(1)}.",
    )


def run_auction(
    stage: Stage,
    mechanism: Mechanism,
    qty: int,
    answers: Sequence[Answer],
    spread: tuple[str, int] | None = None,
    percent: int = 100,
) -> Generator[Step, None, str]:
    """Runs an auction for `percent` of its period, and returns the agency order's id.

    A spread has its net price.
    """
    name = stage.followed = stage.context.new_id()
    instrument, price = spread or (stage.series, stage.price(1))
    hide = ("price",) if mechanism == "block" else ()
    contra = (ContraParty(DEALER),) if mechanism == "solicit" else ()
    terms = (BUY, qty, instrument, price)
    yield StartAuction(mechanism, name, AGENT, *terms, "customer", hide=hide, contra=contra)
    period = stage.time_left(name)
    if mechanism == "block":
        asked = f"A Block order to buy {qty} is broadcast, with its price hidden from members."
    else:
        asked = f"A {_NAMES[mechanism]} to buy {qty} at {dollars(price)} is broadcast."
    yield Say(
        f"{asked} Anyone may respond.",
        SAME,
        "auctions",
        pause=period * percent // 200,
        rule=_PURPOSES[mechanism],
    )
    for member, size, better_by in answers:
        capacity: Capacity | None = "customer" if member == OTHER_AGENT else None
        yield stage.respond(member, name, size, price - better_by, capacity)
    offers = ", ".join(
        f"{'a Priority Customer' if member == OTHER_AGENT else member} offers {size} at "
        f"{dollars(price - better_by)}"
        for member, size, better_by in answers
    )
    yield Say(
        f"{'The responses are' if len(answers) > 1 else 'One response is'} in: {offers}.",
        "The auction is still running. A member sees no response but its own.",
        "auctions",
        pause=stage.time_left(name, period * percent // 100),
    )
    return name


SITUATIONS: Final = (
    Situation(
        "pim",
        _GROUP,
        "A PIM with two responses",
        "The auction card: price improvement first, then the counter-side’s guarantee.",
        "auctions",
        pim,
    ),
    Situation(
        "facilitation",
        _GROUP,
        "A Facilitation",
        "A customer and a market maker respond at the same price, and trade at different ones.",
        "auctions",
        facilitation,
    ),
    Situation(
        "solicitation",
        _GROUP,
        "A Solicitation, crossed and then blocked",
        "All or none: the second is cancelled because of a single customer contract.",
        "auctions",
        solicitation,
    ),
    Situation(
        "block",
        _GROUP,
        "A Block order",
        "The broadcast with its price hidden, and the single price at which everything trades.",
        "auctions",
        block,
    ),
)
