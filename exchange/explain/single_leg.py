"""Wordings for single-leg orders: entry, types, protections, halts and routing."""

from typing import Final

from exchange.explain.wording import Clauses, Xray
from exchange.model.reasons import Reason as R

_ENTRY: Final[Clauses] = {
    R.CANCELLED_BY_MEMBER: "the member asked for it",
    R.NOT_LIVE: "it has already been filled, cancelled or rejected",
    R.NOT_CHANGEABLE: "an order that is {status} can be cancelled, but not changed",
    R.FLAGS_CLASH: (
        "{one=market}the instruction {other} needs a limit price",
        "{one=every}{other=minqty}the instruction every needs a minimum quantity",
        "the instruction {one} does not go with {other}",
    ),
    R.TOO_LARGE: "{qty} contracts is over the limit of {most}",
    R.OFF_INCREMENT: "{price:$} is not {price:a multiple of the|at least one} {increment:$} "
    "increment",
    R.MINQTY_ENDED: "minimum quantity orders ended with SR-ISE-2017-03",
    R.DIRECTED_ENDED: "Directed Orders ended when Rule 811 was deleted",
    R.NOFLASH_NOT_ALLOWED: "a {capacity:name}’s order cannot opt out of the flash",
    R.SPREAD_TOO_WIDE: (
        "the NBBO is {offer:$} − {bid:$} = {offer-bid:$} wide, and a market order needs "
        "{widest:$} or less",
        "with no bid the NBBO is {offer:$} wide, and a market order needs {widest:$} or less",
        "with no offer anywhere, the NBBO counts as too wide for a market order",
    ),
    R.LIMIT_TOO_FAR: "{price:$} is {price-best:$} {side:above|below} the best {side:offer|bid} of "
    "{best:$}, and the most allowed is {allowed:$}",
}

_TYPES: Final[Clauses] = {
    R.IOC_BALANCE: "it had to trade at once, and nothing more could",
    R.FOK_UNFILLED: (
        Xray("it needed {needed} at once, and {available} could be had"),
        "it needed {needed} at once, and the book could not fill that many",
    ),
    R.ALO_WOULD_TAKE: "it may only add liquidity, and {price:$} would lock or cross the "
    "{side:NBO|NBB} of {best:$}",
    R.RESERVE_REFRESHED: (
        "{hidden=0}{it} showed its last {shown} at the back of the queue",
        "{it} showed another {shown} at the back of the queue, with {hidden} still hidden",
    ),
    R.DAY_ENDED: "it was a day order, and trading closed",
    R.MARKET_BALANCE: "there was nothing more to trade with, and a market order cannot rest",
    R.IOC_WOULD_TRADE_THROUGH: "another exchange has a better price, {away:$}, and an immediate "
    "order is not routed",
    R.STOP_HELD: "{it} is held unseen until a trade or the best {side:bid|offer} is at {stop:$} or "
    "{side:above|below}",
    R.STOP_ELECTED: (
        "{by=trade}a trade at {price:$} elected {it}, a stop at {stop:$}",
        "a best {side:bid|offer} of {price:$} elected {it}, a stop at {stop:$}",
    ),
    R.CONTINGENT_BROADCAST: (
        "members were told of {it} to {side:buy|sell} {qty} {instrument} at {price:$}, with a "
        "minimum of {minimum}",
        "members were told of {it} to {side:buy|sell} {qty} {instrument} at {price:$}, all or none",
        "members were told of {it} to {side:buy|sell} {qty} {instrument} at the market, with a "
        "size condition",
    ),
    R.CONTINGENT_TAKES: (
        Xray("{it} needed {needed} at once, and the book now had {available} for it"),
        "{it} needed {needed} at once, and the book could now fill that many",
    ),
    R.MINIMUM_MET: "{it} met its minimum, so the other {qty} became a regular order",
}

_RANGE: Final[Clauses] = {
    R.RANGE_REACHED: (
        "{postings=0}it could go no further than {limit:$}, the {side:NBO|NBB} of {reference:$} "
        "{side:plus|less} the {atr:$} range",
        "it could go no further than {limit:$}, which is {reference:$} {side:plus|less} the "
        "{atr:$} range, and it had used its {postings:#posting}",
        "no bid was left within the {atr:$} range below {reference:$}",
    ),
    R.POSTED: "{it} reached its range’s limit, {reference:$} {side:+|−} {atr:$} = {limit:$}, so "
    "{qty} wait at {price:$} for {period:ms}",
    R.POSTING_ENDED: "the Posting Period of {it} ended. Its new limit is {reference:$} "
    "{side:+|−} {atr:$} = {limit:$}",
    R.PRICE_LEVELS: "it had traded at {levels:#price}, the most allowed with no quote elsewhere",
}

_HALTS: Final[Clauses] = {
    R.CLOSE_CANCELS: "trading closed",
    R.IOC_NOT_OPEN: "it had to trade at once, and the series is {state}",
    R.HALT_CANCELS_QUOTE: "a halt cancels quotes",
    R.EXPOSURE_INTERRUPTED: "the series was {state} during the exposure",
    R.LULD_CHANGED: (
        "{state=normal}{instrument} is back to normal, at {bid:$} × {offer:$} within bands of "
        "{lower:$} and {upper:$}",
        "{state=normal}{instrument} is in neither a Limit nor a Straddle State",
        "{instrument} entered a {state:name}: the stock is {bid:$} × {offer:$}, and its bands are "
        "{lower:$} and {upper:$}",
        "{instrument} entered a {state:name}",
    ),
    R.LULD_NO_OPENING: "options cannot open while the stock is in a {state:name}",
    R.LULD_MARKET_ORDER: "a market order cannot trade while the stock is in a {state:name}",
    R.LULD_STOP_ORDER: "election made it a market order while the stock is in a {state:name}",
    R.OLD_LULD_MARKET_ORDER: "no market order may enter or wait while the stock is in a "
    "{state:name}",
    R.OLD_LULD_STOP_ORDER: "no stop order is accepted while the stock is in a {state:name}",
}

_ROUTING: Final[Clauses] = {
    R.FLASH_STARTED: (
        "that price is on another exchange, and the best here is {here:$}",
        "that price is on another exchange, and there is none here",
    ),
    R.FLASH_AWAY_MOVED: (
        "the away price moved from {was:$} to {away:$}, so it no longer held the order up",
        "the away price of {was:$} was withdrawn",
    ),
    R.FLASH_REPRICED: "the away price moved from {was:$} to {away:$}, so the flash of {it} goes on "
    "at {away:$}",
    R.FLASH_CONTRA_ARRIVED: (
        Xray("{arrival} arrived on the other side, at the away price or better"),
        "interest arrived on the other side, at the away price or better",
    ),
    R.ROUTED: "",
    R.ROUTED_NOFLASH: "it had opted out of the flash",
    R.ROUTED_SWEEP: "a sweep is not flashed",
    R.SWEEP_BALANCE: "a sweep order never rests",
    R.DO_NOT_ROUTE: "the best price, {away:$}, is on another exchange, and it may not be routed",
    R.ROUTER_CHANGED: "the router, {router}, {up:is working|is down: nothing can be routed}",
    R.ROUTER_DOWN: "the best price, {away:$}, is on another exchange, and {router} cannot route",
    R.MARKET_ACCESS: "routing {routing} at {away:$} × 100 shares would bring its routed value to "
    "{value:money}, over the cap of {most:money}",
    R.CANCEL_AWAITS_ANSWER: "{qty} of {it} had been routed and cannot be called back. A fill is "
    "still the member’s, and what returns unfilled will be cancelled",
    R.ROUTE_RETURNED: "{qty} of {it} came back unfilled: {exchange} no longer had them at "
    "{price:$}",
    R.ROUTE_RELEASED: "staff released {qty} of {it} without waiting for the other exchange",
    R.AWAY_FILL: "{exchange} filled {it}, which {side:bought|sold} {qty} {instrument} at {price:$}",
    R.ERROR_POSITION: "{exchange} filled {qty} {instrument} at {price:$} after {order} had gone, "
    "so the error account of NES is {side:long|short} {qty}",
    R.HANDLER_ERROR_POSITION: "{exchange} filled {qty} {instrument} at {price:$} after {order} had "
    "gone, so the Linkage Handler’s own account is {side:long|short} {qty}",
}

CLAUSES: Final = _ENTRY | _TYPES | _RANGE | _HALTS | _ROUTING
