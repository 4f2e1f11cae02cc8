"""An exposure whose responders take a fixed time, so that its period decides who is in time."""

from collections.abc import Generator, Sequence
from typing import NamedTuple

from exchange.bots.members import DEALER
from exchange.bots.script import SAME, Say, Step
from exchange.bots.stage import Stage
from exchange.bots.staging import Setting
from exchange.model.clock import duration
from exchange.model.prices import dollars

_DELAYS = (60, 300)


class Offer(NamedTuple):
    member: str
    qty: int
    price: int


def period_setting(parameter: str) -> Setting:
    quick, slow = map(duration, _DELAYS)
    return Setting(parameter, f"One member takes {quick} to respond, and another {slow}.")


def run_exposure(
    stage: Stage, order: str, caption: str, offers: Sequence[Offer]
) -> Generator[Step, None, list[Offer]]:
    """Runs an exposure to its end, and returns those of two offers that came in time."""
    pause = stage.time_left(order, _DELAYS[0])
    yield Say(caption, SAME, "auctions", pause=pause, planned=stage.is_broadcast(order))
    in_time = []
    for offer, next_due in zip(offers, (*_DELAYS[1:], None), strict=True):
        if not stage.is_broadcast(order):
            break
        member, qty, price = offer
        yield stage.respond(member, order, qty, price, "firm" if member == DEALER else None)
        in_time.append(offer)
        yield Say(
            f"{member} responds in time, and offers {qty} at {dollars(price)}.",
            "The exposure is still running. A member sees no response but its own.",
            "auctions",
            pause=stage.time_left(order, next_due),
        )
    return in_time


def responses_text(in_time: Sequence[Offer]) -> str:
    """The start of a sentence on what the responses sold."""
    if not in_time:
        return "Nobody could respond in time"
    sold = " and ".join(
        f"{each.member} sold {each.qty} at {dollars(each.price)}" for each in in_time
    )
    return sold if len(in_time) == len(_DELAYS) else f"There was time for one response: {sold}"
