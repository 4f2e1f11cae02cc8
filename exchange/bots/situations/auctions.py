"""One situation for each of the four auctions."""

from collections.abc import Generator, Sequence
from typing import Final, NamedTuple

from exchange.bots.members import AGENT
from exchange.bots.stage import Say, Script, Stage, result
from exchange.bots.staging import Situation
from exchange.model.clock import SECOND
from exchange.model.commands import Command, StartAuction
from exchange.model.prices import Lot, dollars
from exchange.model.terms import BUY, SELL, Mechanism

_GROUP: Final = "Auctions"


class Answer(NamedTuple):
    member: str
    qty: int
    better_by: int  # cents


def pim(stage: Stage) -> Script:
    yield from _wide_market(stage, "A broker will cross a customer’s 100 in the PIM")
    first, second = stage.makers
    name = yield from run_auction(stage, "pim", 100, [Answer(first, 20, 1), Answer(second, 60, 0)])
    yield result(
        stage.traded_with(name) == {first: 20, AGENT: 40, second: 40},
        f"{first} sold 20 first, at its better price. The broker got its guarantee of 40, "
        f"and {second} the last 40.",
    )


def facilitation(stage: Stage) -> Script:
    yield from _wide_market(stage, "A broker will facilitate a customer’s 200")
    first, second = stage.makers
    answers = [Answer(AGENT, 20, 2), Answer(first, 30, 2), Answer(second, 150, 0)]
    name = yield from run_auction(stage, "facilitate", 200, answers)
    price = stage.price(1)
    yield result(
        stage.prices_of(name)[:2] == [Lot(20, price), Lot(30, price - 2)],
        f"Two responses offered {dollars(price - 2)}. {first} sold at that price, but the Priority "
        f"Customer was paid the facilitation price of {dollars(price)}.",
    )


def solicitation(stage: Stage) -> Script:
    yield from _wide_market(stage, "A broker has found a seller for a customer’s 500")
    answers = [Answer(stage.makers[0], 200, 1)]
    name = yield from run_auction(stage, "solicit", 500, answers)
    yield result(
        stage.traded_with(name) == {AGENT: 500},
        "A better price for only part of it counts for nothing: all 500 crossed.",
        7 * SECOND,
    )
    yield stage.order(SELL, 1, stage.price(1))
    yield Say("Now the same again, but a Priority Customer offers one contract at that price.")
    name = yield from run_auction(stage, "solicit", 500, answers)
    yield result(
        stage.ended_by(name) == "716(e)",
        "The cross may not pass the customer, and the others had too few, so it was cancelled.",
    )


def block(stage: Stage) -> Script:
    yield from _wide_market(stage, "A customer wants a block of 100, and hides the price")
    first, second = stage.makers
    name = yield from run_auction(
        stage, "block", 100, [Answer(first, 40, 3), Answer(second, 80, 1)]
    )
    price = stage.price(1) - 1
    yield result(
        stage.prices_of(name) == [Lot(40, price), Lot(60, price)],
        f"Both responses traded at {dollars(price)}, the lowest price at which all 100 could.",
    )


def _wide_market(stage: Stage, caption: str) -> Script:
    yield from stage.clear()
    yield stage.quote(stage.makers[0], 50, -4, 4)
    yield Say(f"{caption}, at {dollars(stage.price(1))}.")


def run_auction(
    stage: Stage,
    mechanism: Mechanism,
    qty: int,
    answers: Sequence[Answer],
    spread: tuple[str, int] | None = None,
) -> Generator[Command | Say, None, str]:
    """Runs an auction to its end, and returns the agency order's id. A spread has its net price."""
    name = stage.context.new_id()
    instrument, price = spread or (stage.series, stage.price(1))
    hide = ("price",) if mechanism == "block" else ()
    yield StartAuction(mechanism, name, AGENT, BUY, qty, instrument, price, "customer", hide=hide)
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
