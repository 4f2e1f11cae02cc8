"""One situation for each of the four auctions."""

from collections.abc import Sequence
from typing import Final, NamedTuple

from exchange.bots.cast import AGENT
from exchange.bots.stage import Say, Script, Stage
from exchange.bots.staging import Situation
from exchange.model.commands import StartAuction
from exchange.model.prices import dollars
from exchange.model.terms import BUY, SELL, Mechanism

_GROUP: Final = "Auctions"


class _Answer(NamedTuple):
    member: str
    qty: int
    better_by: int  # cents


def pim(stage: Stage) -> Script:
    yield from _wide_market(stage, "A broker will cross a customer's 100 in the PIM")
    first, second = stage.makers
    yield from _auction(stage, "pim", 100, [_Answer(first, 20, 1), _Answer(second, 60, 0)])
    yield Say("The better price went first, then the broker's 40% guarantee, then the other.")


def facilitation(stage: Stage) -> Script:
    yield from _wide_market(stage, "A broker will facilitate a customer's 200")
    first, second = stage.makers
    answers = [_Answer(AGENT, 20, 2), _Answer(first, 30, 2), _Answer(second, 150, 0)]
    yield from _auction(stage, "facilitate", 200, answers)
    yield Say("Two responses improved. The customer's got the facilitation price all the same.")


def solicitation(stage: Stage) -> Script:
    yield from _wide_market(stage, "A broker has found a seller for a customer's 500")
    yield from _auction(stage, "solicit", 500, [_Answer(stage.makers[0], 200, 1)])
    yield Say("A better price for only part of it counts for nothing: all 500 crossed.", 7000)
    blocker = stage.order(SELL, 1, stage.price(1))
    yield blocker
    yield Say("Now the same again, but a Priority Customer offers one contract at that price.")
    yield from _auction(stage, "solicit", 500, [_Answer(stage.makers[0], 200, 1)])
    yield Say("The cross may not pass the customer, and the others had too few: cancelled.")


def block(stage: Stage) -> Script:
    yield from _wide_market(stage, "A customer wants a block of 100, and hides the price")
    first, second = stage.makers
    yield from _auction(stage, "block", 100, [_Answer(first, 40, 3), _Answer(second, 80, 1)])
    yield Say("Both responses traded at one price: the lowest at which all 100 could.")


def _wide_market(stage: Stage, caption: str) -> Script:
    yield from stage.clear()
    yield stage.quote(stage.makers[0], 50, -4, 4)
    yield Say(f"{caption}, at {dollars(stage.price(1))}.")


def _auction(stage: Stage, mechanism: Mechanism, qty: int, answers: Sequence[_Answer]) -> Script:
    name, price = stage.pit.new_id(), stage.price(1)
    hide = ("price",) if mechanism == "block" else ()
    yield StartAuction(mechanism, name, AGENT, BUY, qty, stage.series, price, "customer", hide=hide)
    for number, answer in enumerate(answers, 1):
        yield stage.part_of(name, 80 * number // (len(answers) + 1))
        yield stage.respond(
            answer.member,
            name,
            answer.qty,
            price - answer.better_by,
            "customer" if answer.member == AGENT else None,
        )
    yield stage.part_of(name, 100)


SITUATIONS: Final = (
    Situation(
        "pim",
        _GROUP,
        "A PIM with two responses",
        "The auction card: price improvement first, then the counter-side's guarantee.",
        pim,
    ),
    Situation(
        "facilitation",
        _GROUP,
        "A Facilitation",
        "A customer and a market maker respond at the same price, and trade at different ones.",
        facilitation,
    ),
    Situation(
        "solicitation",
        _GROUP,
        "A Solicitation, crossed and then blocked",
        "All or none: the second is cancelled because of a single customer contract.",
        solicitation,
    ),
    Situation(
        "block",
        _GROUP,
        "A Block order",
        "The broadcast with its price hidden, and the single price at which everything trades.",
        block,
    ),
)
