"""What a market maker does besides quoting."""

from collections.abc import Iterator
from typing import Final

from exchange.model import commands as c
from exchange.model.clock import duration
from exchange.model.prices import Lot
from exchange.scenario import slots as s
from exchange.scenario.grammar import Cursor, Word

_COUNTERS: Final = ("volume", "percent", "delta", "vega")
_MEMBER: Final = {"member": s.MEMBER.names}


def _risk(w: Cursor) -> c.SetRisk | c.SetMarketWideRisk:
    member = w.take(s.MEMBER)
    if w.skip("all"):
        found = w.options({"period=": s.DURATION, "removals=": s.COUNT, "gemini=": s.SWITCH})
        return c.SetMarketWideRisk(member, **{key[:-1]: value for key, value in found.items()})
    option_class = w.take(s.CLASS)
    found = w.options({"period=": s.DURATION} | {f"{name}=": s.COUNT for name in _COUNTERS})
    return c.SetRisk(member, option_class, **{key[:-1]: value for key, value in found.items()})


def _risk_words(x: c.SetRisk | c.SetMarketWideRisk) -> Iterator[object]:
    period = None if x.period is None else duration(x.period)
    if isinstance(x, c.SetRisk):
        yield from (x.member, x.option_class)
        yield from s.option_words(period=period, **{name: getattr(x, name) for name in _COUNTERS})
    else:
        gemini = None if x.gemini is None else s.on_off(x.gemini)
        yield from (x.member, "all")
        yield from s.option_words(period=period, removals=x.removals, gemini=gemini)


WORDS: Final = (
    Word(
        "risk",
        "MEMBER CLASS [period=1s] [volume=N] [percent=N] [delta=N] [vega=N]"
        " | MEMBER all [period=60s] [removals=N] [gemini=on|off]",
        "Sets a market maker's risk thresholds, in one class or market-wide.",
        (c.SetRisk, c.SetMarketWideRisk),
        _risk,
        _risk_words,
        _MEMBER,
        mentions=lambda x: [(x.option_class, s.CLASS.names)] if isinstance(x, c.SetRisk) else [],
    ),
    Word(
        "gemini-removal",
        "MEMBER",
        "Reports that ISE Gemini removed this member's quotes.",
        c.GeminiRemoval,
        lambda w: c.GeminiRemoval(w.take(s.MEMBER)),
        lambda x: (x.member,),
        _MEMBER,
    ),
    Word(
        "reenter",
        "MEMBER",
        "Lets a market maker quote again after a market-wide removal.",
        c.Reenter,
        lambda w: c.Reenter(w.take(s.MEMBER)),
        lambda x: (x.member,),
        _MEMBER,
    ),
    Word(
        "backup",
        "MEMBER on|off",
        "Volunteers as Back-Up PMM.",
        c.VolunteerBackup,
        lambda w: c.VolunteerBackup(w.take(s.MEMBER), w.take(s.SWITCH)),
        lambda x: (x.member, s.on_off(x.on)),
        _MEMBER,
    ),
    Word(
        "directed",
        "MEMBER on|off",
        "Elects to accept Directed Orders.",
        c.AcceptDirected,
        lambda w: c.AcceptDirected(w.take(s.MEMBER), w.take(s.SWITCH)),
        lambda x: (x.member, s.on_off(x.on)),
        _MEMBER,
    ),
    Word(
        "release",
        "ID [QTY]",
        "Releases an order that a market maker holds.",
        c.Release,
        lambda w: c.Release(w.take(s.ORDER), w.maybe(s.QTY)),
        lambda x: (x.id, x.qty),
        {"id": s.ORDER.names},
    ),
    Word(
        "fill",
        "ID QTY@PRICE",
        "The PMM fills an order that is held for it under Rule 803(c)(1).",
        c.FillHeld,
        lambda w: c.FillHeld(w.take(s.ORDER), *w.take(s.LOT)),
        lambda x: (x.id, s.lot_text(Lot(x.qty, x.price))),
        {"id": s.ORDER.names},
    ),
)
