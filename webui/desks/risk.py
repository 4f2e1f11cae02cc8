"""Rule 804(g): each market maker's counters against its thresholds, and the latest removals."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from math import ceil
from typing import Final, NamedTuple

from exchange.explain import sentence
from exchange.explain.told import Told
from exchange.model.clock import duration, time_of_day
from exchange.model.reasons import Reason
from exchange.rules import quote_risk
from exchange.state.book import OptionClass
from exchange.state.market import Market
from exchange.state.members import Member
from webui.base.command_forms import visible_events
from webui.desks.makers import acts_for, makers_in_view
from webui.runtime.scene import Scene, Viewer

_COMMANDS_READ: Final = 400
_MOST_REMOVALS: Final = 2
_REMOVAL_REASONS: Final = (
    Reason.RISK_EXCEEDED,
    Reason.MARKET_WIDE_EXCEEDED,
    Reason.GEMINI_REMOVAL,
)


class RiskCounter(NamedTuple):
    name: str
    value: str
    threshold: str  # empty for none
    full: int  # percent
    tone: str


class RiskRow(NamedTuple):
    """The context of `desks/counters.html`: one market maker's counters in one class."""

    room: str
    member: str
    option_class: str
    own: bool
    counters: tuple[RiskCounter, ...]
    by_class: bool  # the base of its percent counter
    period: str
    removals: RiskCounter
    removals_period: str
    gemini: bool
    removed: bool
    settable: bool
    staff: bool


def risk_rows(scene: Scene, viewer: Viewer, option_class: OptionClass) -> Iterator[RiskRow]:
    # The clock runs ahead of the market between commands, and executions age all the same.
    market = replace(scene.market, now=scene.now)
    for member in makers_in_view(market, viewer, option_class):
        risk, wide = member.risk[option_class.name], member.market_wide
        limits = quote_risk.thresholds(market, risk)
        counters = quote_risk.counters(market, risk)
        yield RiskRow(
            scene.room,
            member.name,
            option_class.name,
            viewer.owns(member.name),
            tuple(_counter(name, value, limits.get(name)) for name, value in counters.items()),
            quote_risk.by_class(market, risk),
            duration(risk.period),
            _removals(market, member),
            duration(wide.period),
            wide.gemini,
            wide.removed,
            acts_for(scene, viewer, member.name),
            scene.live and viewer.role == "instructor",
        )


def _removals(market: Market, member: Member) -> RiskCounter:
    risk = member.market_wide
    threshold = quote_risk.removals_threshold(market, risk)
    return _counter("removals", quote_risk.removals(market, risk), threshold)


def _counter(name: str, value: int | Fraction, threshold: int | None) -> RiskCounter:
    text = str(value) if value.denominator == 1 else f"{ceil(value * 10) / 10:.1f}"
    if threshold is None:
        return RiskCounter(name, text, "", 0, "")
    full = min(100, ceil(Fraction(100 * value, threshold))) if threshold else 100 * bool(value)
    tone = "bad" if full >= 90 else "warn" if full >= 60 else ""
    return RiskCounter(name, text, str(threshold), full, tone)


def recent_removals(
    scene: Scene, viewer: Viewer, members: Collection[str]
) -> list[tuple[str, Told]]:
    """The latest quote removals. A removal resets the counters, so only this shows the cause."""
    removed = {name for name in members if scene.market.members[name].market_wide.removals}
    entries = scene.history.entries(scene.seq - _COMMANDS_READ, newest_first=True)
    found = (
        event
        for entry in (entries if removed else ())
        for event in reversed(entry.events)
        if event.reason in _REMOVAL_REASONS and event.member in removed
    )
    told = []
    for event in islice(found, _MOST_REMOVALS):
        you = event.member if viewer.owns(event.member) else ""
        for seen in visible_events([event], you, viewer.xray):
            told.append((time_of_day(seen.at), Told(sentence(seen, you), seen.rule)))
    return told
