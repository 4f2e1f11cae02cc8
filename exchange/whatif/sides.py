"""What happened and what would have, side by side, with what else would then have differed."""

from collections import Counter
from collections.abc import Iterable
from typing import Final

from msgspec import Struct

from exchange.explain import sentence
from exchange.model.events import Event, Rejected, Traded
from exchange.model.prices import dollars
from exchange.scenario.language import write
from exchange.scenario.recording import Progress, unwatched
from exchange.whatif.changes import UNCHANGED, Change, check_settings
from exchange.whatif.moment import Moment
from exchange.whatif.narrowing import narrowed
from exchange.whatif.outcome import Outcome
from exchange.whatif.replay import Replay
from exchange.whatif.sweep import Reach, reach_of

_MOST_LISTED: Final = 12


class Lapse(Struct, frozen=True):
    """A later command that one side refused and the other did not."""

    number: int
    line: str
    refused_now: bool  # in the variant; otherwise it was refused in fact, and would not have been
    text: str
    rule: str


class Knock(Struct, frozen=True):
    """Another order or quote whose fills here would have differed."""

    who: str
    was: str
    would_be: str


class Sides(Struct, frozen=True):
    was: Outcome
    would_be: Outcome
    lapses: tuple[Lapse, ...]
    more_lapses: int
    knocks: tuple[Knock, ...]
    more_knocks: int
    cut_short: Reach | None  # how far the replay went, if not to the last command


# Contracts by order, series, side and price.
_Fills = Counter[tuple[str, str, int, int]]


def both_sides(
    moment: Moment, change: Change, *, budget: int | None = None, progress: Progress = unwatched
) -> Sides:
    check_settings(moment, change)
    moment = narrowed(moment)
    replays = [Replay(moment, each, moment.engine.copy()) for each in (UNCHANGED, change)]
    fills: list[_Fills] = [Counter(), Counter()]
    for replay, counted in zip(replays, fills, strict=True):
        _count(counted, replay.arrival, moment.order)
    lapses = []
    later = moment.later[:budget]
    for done, (number, command) in enumerate(later):
        progress(done, len(later))
        refusals = []
        for replay, counted in zip(replays, fills, strict=True):
            _count(counted, events := replay.step(), moment.order)
            refusals.append(next((x for x in events[:1] if isinstance(x, Rejected)), None))
        was, now = refusals
        if (refusal := was or now) and not (was and now):
            lapses.append(Lapse(number, write(command), bool(now), sentence(refusal), refusal.rule))
    knocks = _knocks(*fills)
    return Sides(
        replays[0].outcome,
        replays[1].outcome,
        tuple(lapses[:_MOST_LISTED]),
        max(len(lapses) - _MOST_LISTED, 0),
        tuple(knocks[:_MOST_LISTED]),
        max(len(knocks) - _MOST_LISTED, 0),
        reach_of(moment, replays[1]),
    )


def _count(fills: _Fills, events: Iterable[Event], own: str) -> None:
    for x in events:
        if isinstance(x, Traded):
            for party, side in ((x.taker, x.side), (x.maker, -x.side)):
                if party.order != own:
                    who = f"{party.member}’s {'quote' if party.kind == 'quote' else party.order}"
                    fills[who, x.instrument, side, x.price] += x.qty


def _knocks(was: _Fills, now: _Fills) -> list[Knock]:
    def lots(fills: _Fills, owner: tuple[str, str, int]) -> str:
        sizes = sorted((key[3], qty) for key, qty in fills.items() if key[:3] == owner)
        listed = ", ".join(f"{qty:,} at {dollars(price)}" for price, qty in sizes)
        if len(sizes) > 4:
            value = sum(price * qty for price, qty in sizes)
            listed = f"{sum(qty for _, qty in sizes):,} at {len(sizes)} prices, for ${value:,}"
        return f"{'buys' if owner[2] > 0 else 'sells'} {listed}" if sizes else "nothing"

    owners = dict.fromkeys(key[:3] for key in (*was, *now) if was[key] != now[key])
    return [Knock(f"{x[0]} in {x[1]}", lots(was, x), lots(now, x)) for x in owners]
