"""The commands that make a market of a chain, or of a part of it."""

import datetime
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from statistics import median_low
from typing import Final

from exchange.chains.records import Chain, Series
from exchange.model import commands as c
from exchange.model.prices import Lot, increment, round_passive
from exchange.model.terms import BUY, SELL, Category, Side
from exchange.scenario.slots import WIDE_SCOPES
from exchange.scenario.text import MOST_CENTS

AWAY: Final = "AWAY"
BROKER: Final = "BRK"


@dataclass(frozen=True, slots=True)
class Selection:
    """The part of a chain to list. A field that is left out does not narrow it."""

    roots: Collection[str] = ()
    expiries: Collection[datetime.date] = ()
    lowest: int | None = None  # strikes, in thousandths
    highest: int | None = None
    nearest: int | None = None  # this many strikes of each expiry, around the stock
    category: Category | None = None

    def of(self, chain: Chain) -> list[Series]:
        groups = defaultdict(list)
        for series in chain.series:
            root, expiry, _, strike = series.terms
            if (
                (not self.roots or root in self.roots)
                and (not self.expiries or expiry in self.expiries)
                and (self.lowest or 0) <= strike <= (self.highest or strike)
            ):
                groups[root, expiry].append(series)
        chosen = []
        for (root, _), group in sorted(groups.items()):
            at = centre(chain, root, group)
            strikes = sorted({s.terms.strike for s in group}, key=lambda k: (abs(k - at), k))
            kept = set(strikes[: self.nearest])
            group.sort(key=lambda series: (series.terms.strike, series.terms.right))
            chosen += [series for series in group if series.terms.strike in kept]
        return chosen


def centre(chain: Chain, root: str, series: list[Series]) -> int:
    """The strike at the money: by the stock, or else by what the options' prices imply."""
    if stock := chain.stocks.get(root):
        return (stock.bid + stock.offer) * 5
    quoted = [(s.terms, (s.bid.price + s.offer.price) * 5) for s in series if s.bid and s.offer]
    # Deep in the money, a call's strike plus its price comes down to the stock, and never under.
    if ceilings := [terms.strike + middle for terms, middle in quoted if terms.right == "call"]:
        return min(ceilings)
    if floors := [terms.strike - middle for terms, middle in quoted]:
        return max(floors)
    return median_low(each.terms.strike for each in series)


def category_of(series: Iterable[Series]) -> Category:
    """The coarsest increments that all these prices keep to."""
    prices = {lot.price for each in series for lot in (each.bid, each.offer) if lot}
    coarse: tuple[Category, ...] = ("non-penny", "penny") if prices else ("penny",)
    fitting = (each for each in coarse if all(p % increment(each, p) == 0 for p in prices))
    return next(fitting, "penny-all")


def class_name(root: str) -> str:
    # ALL is a real ticker, and also the widest scope of a parameter.
    return f"{root}-CLASS" if root.lower() in WIDE_SCOPES else root


def commands_for(chain: Chain, selection: Selection) -> Iterator[c.Command]:
    """The date, the listings with their away quotes, the usual members, and the opening."""
    by_root, everything = defaultdict(list), defaultdict(list)
    for series in selection.of(chain):
        by_root[series.terms.root].append(series)
    for series in chain.series:
        everything[series.terms.root].append(series)
    if chain.date:
        yield c.SetDate(chain.date)
    for root, listed in by_root.items():
        name, category = class_name(root), selection.category or category_of(everything[root])
        yield c.ListClass(name, category)
        if stock := chain.stocks.get(root):
            yield c.StockQuote(name, *stock)
        for terms, bid, offer, _ in listed:
            yield c.ListSeries(terms.symbol, name, terms.expiry, terms.right, terms.strike)
            sides = _on_increment(category, BUY, bid), _on_increment(category, SELL, offer)
            if any(sides):
                yield c.AwayQuote(AWAY, terms.symbol, *sides)
    classes = tuple(map(class_name, by_root))
    yield c.AddMember("PMM", "pmm", classes)
    yield from (c.AddMember(name, "cmm", classes) for name in ("MM1", "MM2", "MM3"))
    yield from (c.AddMember(name, "eam") for name in (BROKER, "BRK2"))
    yield c.SetParameter("all", "strategy-protection", 1)
    yield from (c.SetState(name, "open") for name in classes)


def _on_increment(category: Category, side: Side, lot: Lot | None) -> Lot | None:
    price = round_passive(category, side, lot.price) if lot else 0
    return Lot(lot.qty, price) if lot and 0 < price <= MOST_CENTS else None
