"""A drill on whether a cross passes the PIM's entry tests."""

from random import Random
from typing import Final

from exchange.model.prices import dollars
from exchange.model.terms import BUY, SIDES, side_name

_CHOICES: Final = {
    "It passes, and the auction starts": "accepted",
    "It is rejected by the one-cent test": "rejected by 723(b)(1)",
    "It is rejected by the ordinary test": "rejected by 723(b)(2)",
}


def question(random: Random) -> list[str]:
    side, bid = random.choice(SIDES), random.randint(50, 250)
    offer = bid + random.choice([1, 1, 1, 2, 4])
    qty = random.choice([5, 10, 20, 30, 49, 50, 60, 100])
    # Whether this exchange is at the national best on the agency order's side decides much.
    behind = random.choice([0, 1, 2])
    here = (bid - behind, offer) if side == BUY else (bid, offer + behind)
    same, contra = (bid, offer) if side == BUY else (offer, bid)
    price = random.choice([same, same, contra, contra, (bid + offer) // 2, contra + side])
    market = [
        f"away CBOE C50 50@{dollars(bid)} 50@{dollars(offer)}",
        f"quote PMM C50 50@{dollars(here[0])} 50@{dollars(here[1])}",
    ]
    cross = f"pim p1 BRK {side_name(side)} {qty} C50 {dollars(price)} customer"
    strict = qty < 50 and offer - bid == 1
    far, near = ("NBO", "bid") if side == BUY else ("NBB", "offer")
    return [
        f"step {'A one-cent market' if offer - bid == 1 else 'A wider market'}",
        "look ladder C50",
        *market,
        f"say The NBBO is {dollars(bid)} to {dollars(offer)}. This exchange is {dollars(here[0])} "
        f"to {dollars(here[1])}.",
        f"predict A broker enters a customer’s order to {side_name(side)} {qty} into the PIM at "
        f"{dollars(price)}. What happens?",
        cross,
        *(f"choice {text} | {claim}" for text, claim in _CHOICES.items()),
        "hint First decide which test applies, from the size and the width of the NBBO. Each test "
        "looks at the NBBO, and at this exchange’s price on the order’s own side.",
        f"explain Under 50 contracts in a one-cent market, the price must beat the {far} of "
        f"{dollars(contra)} by a cent, and beat this exchange’s {near} too [see 723(b)(1)]."
        if strict
        else f"explain The one-cent test does not apply. The price must be within the NBBO, "
        f"and beat this exchange’s {near} [see 723(b)(2)].",
    ]
