"""Whether strikes and prices are in dollars, judged by the stock and by each other."""

import re
from collections import Counter, defaultdict
from itertools import pairwise
from statistics import median
from typing import Final, NamedTuple

from exchange.chains.records import (
    PRICE_SCALES,
    STRIKE_SCALES,
    Answers,
    Chain,
    Remark,
    Series,
    Stock,
)
from exchange.chains.titles import stock_at
from exchange.model.prices import Lot
from exchange.scenario.slots import strike_text
from exchange.scenario.text import MOST_CENTS

_UNITS: Final = {10: "tenths", 100: "cents", 1000: "thousandths", 10000: "ten-thousandths"}
# Some strike of a chain is within this factor of the stock.
_FARTHEST: Final = 5
_NAMED_UNIT: Final = re.compile(r"(?<![a-z])(cents?|pence|thousandths|[x*] ?1000?)(?![a-z0-9])")


class Point(NamedTuple):
    """A quoted series, in the file's units. The figures are for judging, and so are floats."""

    strike: float
    bid: float
    ask: float


Ladders = dict[tuple[object, ...], list[Point]]


def ladders_of(series: list[Series]) -> Ladders:
    """The series with an ask, by root, expiry and right, in order of strike."""
    ladders: Ladders = defaultdict(list)
    for terms, bid, ask, _ in series:
        if ask and (not bid or bid.price <= ask.price):
            point = Point(terms.strike / 1000, bid.price / 100 if bid else 0, ask.price / 100)
            ladders[terms[:3]].append(point)
    return {key: sorted(points) for key, points in sorted(ladders.items())}


def parity_gaps(ladders: Ladders) -> list[list[tuple[float, float]]]:
    """For each expiry, every strike and how much dearer its call is than its put."""
    found = []
    for (root, expiry, right), calls in ladders.items():
        puts = {put.strike: put for put in ladders.get((root, expiry, "put"), ())}
        pairs = [(call, puts[call.strike]) for call in calls if call.strike in puts]
        if right == "call" and pairs:
            found.append([(c.strike, (c.bid + c.ask - p.bid - p.ask) / 2) for c, p in pairs])
    return found


def settle_scale(chain: Chain, answers: Answers, exact: bool, likely: int | None) -> str:
    """Brings the series to dollars, or asks. Returns a doubt if no scale makes sense of them.

    `exact` strikes come from OSI symbols. `likely` is the scale that the file's symbols suggest.
    """
    root = Counter(series.terms.root for series in chain.series).most_common(1)[0][0]
    own = [series for series in chain.series if series.terms.root == root]
    if answers.strike_scale and not (exact or answers.stock):
        _rescale_stock(chain, own, answers.strike_scale)
    stock = chain.stocks[root].bid / 100 if root in chain.stocks else None
    evidence = _Evidence(own, stock, exact or bool(answers.strike_scale))
    given = (1 if exact else answers.strike_scale or 1, answers.price_scale or 1)
    misfit = evidence.misfit(*given, strict=False)
    lots = [lot for series in chain.series for lot in (series.bid, series.offer) if lot]
    whole_strikes = not evidence.sure and all(s.terms.strike % 1000 == 0 for s in chain.series)
    whole_prices = lots and not answers.price_scale and all(lot.price % 100 == 0 for lot in lots)
    if not misfit or answers.as_read:
        # Strikes and prices that are both in cents agree with each other as well as dollars do.
        round_strikes = len(own) > 2 and all(s.terms.strike % 50_000 == 0 for s in own)
        # A stock price that is a whole number too may be in the same unit.
        unproved = not answers.as_read and (not stock or (stock % 1 == 0 and not answers.stock))
        if whole_strikes and whole_prices and round_strikes and unproved:
            why = "Every strike and price is a whole number, and no stock price shows their unit."
            chain.ask("strike_scale", why)
        elif not answers.as_read:
            _ask_named_unit(chain, whole_strikes, bool(whole_prices))
        _rescale(chain, *given)
        return ""
    fitting = [
        (strikes, prices)
        for strikes in (STRIKE_SCALES if whole_strikes else given[:1])
        for prices in (PRICE_SCALES if whole_prices else given[1:])
        if not evidence.misfit(strikes, prices, strict=True)
    ]
    suggested = [each for each in fitting if each == (likely, given[1])]
    proved = len(fitting) == 1 and (stock or evidence.slope) and fitting[0][0] != 10
    if suggested or proved:
        scales = (suggested or fitting)[0]
        for what, scale, before in zip(("strikes", "prices"), scales, given, strict=True):
            if scale != before:
                note = f"the {what} were read as {_UNITS[scale]} of a dollar: as written, {misfit}"
                chain.notes.append(Remark(0, note))
        _rescale(chain, *scales)
    elif not fitting:
        return f"The figures do not fit together: {misfit}."
    elif any(strikes != given[0] for strikes, _ in fitting):
        chain.ask("strike_scale", f"The strikes may not be in dollars: {misfit}.")
    else:
        chain.ask("price_scale", f"The prices may be in cents: {misfit}.")
    return ""


def _ask_named_unit(chain: Chain, whole_strikes: bool, whole_prices: bool) -> None:
    """Whole numbers that would pass for dollars are not taken so against their column's name."""
    for column in chain.columns:
        if _NAMED_UNIT.search(re.sub("(?<=[a-z])(?=[A-Z])", " ", column.name).lower()):
            why = f"The name {column} suggests a unit other than dollars."
            if whole_strikes and column.meaning == "strike":
                chain.ask("strike_scale", why)
            elif whole_prices and column.meaning.endswith(("bid", "ask", "quote")):
                chain.ask("price_scale", why)


def _rescale_stock(chain: Chain, own: list[Series], scale: int) -> None:
    """A whole stock price that fits the strikes only as they are written is in their unit."""
    stock = chain.stocks.get(own[0].terms.root)
    reach = max(series.terms.strike for series in own) / 10 * _FARTHEST
    if not stock or stock.bid % 100 or not reach / scale < stock.bid <= reach:
        return
    for root, each in chain.stocks.items():
        bid, offer = max(each.bid // scale, 1), each.offer // scale
        chain.stocks[root] = Stock(bid, offer) if offer > bid else stock_at(bid)


class _Evidence:
    def __init__(self, series: list[Series], stock: float | None, sure: bool) -> None:
        self._ladders, self._stock, self.sure = ladders_of(series), stock, sure
        self._strikes = sorted({each.terms.strike / 1000 for each in series})
        # By put-call parity, the call loses to the put what the strike gains.
        slopes = [
            (gaps[0][1] - gaps[-1][1]) / (gaps[-1][0] - gaps[0][0])
            for gaps in parity_gaps(self._ladders)
            if gaps[-1][0] > gaps[0][0]
        ]
        self.slope = max(median(slopes), 0) if slopes else 0

    def misfit(self, strikes: int, prices: int, strict: bool) -> str:
        """Why the figures make no sense once divided by these, or nothing if they do."""
        low, high, stock = self._strikes[0] / strikes, self._strikes[-1] / strikes, self._stock
        span = f"strikes of {low:,.10g}" + (f" to {high:,.10g}" if high > low else "")
        ladders = [
            (key[2], [Point(k / strikes, bid / prices, ask / prices) for k, bid, ask in points])
            for key, points in self._ladders.items()
        ]
        slope = self.slope * strikes / prices
        if low * 100 > MOST_CENTS:
            return f"{span} are higher than any option has"
        if slope and not (0.5 < slope < 1.6 if strict else 0.125 < slope < 8):
            return f"a call less its put moves {slope:.3g} for each 1 of {span}, and should move 1"
        if stock and not self.sure and not low / _FARTHEST <= stock <= high * _FARTHEST:
            return f"{span} are far from the stock at {stock:,.2f}"
        quotes = [(right, point) for right, points in ladders for point in points]
        wrong = [(right, p) for right, p in quotes if not _within_bounds(right, p, stock)]
        if 3 * len(wrong) > len(quotes):
            right, (strike, bid, ask) = wrong[0]
            beside = f" with the stock at {stock:,.2f}" if stock else ""
            return f"the {strike:,.10g} {right} cannot be worth {bid:,.2f} to {ask:,.2f}{beside}"
        steps = [
            max(a.bid - b.ask, b.bid - a.ask) / (b.strike - a.strike)
            for _, points in ladders
            for a, b in pairwise(points)
            if b.strike > a.strike
        ]
        if 3 * sum(step > 3 for step in steps) > len(steps):
            return f"the prices differ by more than the {span} do"
        far_from_stock = stock and not low * 0.99 <= stock <= high * 1.01
        if self.sure or slope or far_from_stock or low < 1000:
            return ""
        if not quotes:
            is_round = not stock and all(k / strikes % 500 == 0 for k in self._strikes)
            return f"{span} have no price to check them by" if is_round else ""
        dearest = max(point.ask for _, point in quotes)
        if dearest < high * (0.005 if steps else 0.0005) and max(steps, default=0) < 0.012:
            return f"{span} are out of scale with prices of at most {dearest:,.2f}"
        return ""


def _within_bounds(right: object, point: Point, stock: float | None) -> bool:
    """No option is worth more than what it delivers, or far less than its intrinsic value."""
    strike, bid, ask = point
    if not stock:
        return right == "call" or bid <= strike * 1.05
    delivers, costs = (stock, strike) if right == "call" else (strike, stock)
    return bid <= delivers * 1.05 and ask >= delivers - costs - 0.3 * max(stock, strike)


def _rescale(chain: Chain, strikes: int, prices: int) -> None:
    kept = []
    for terms, bid, ask, line in chain.series:
        strike, rest = divmod(terms.strike, strikes)
        if rest or strike > MOST_CENTS * 10:
            reason = f"its strike {strike_text(terms.strike)} is too {'fine' if rest else 'large'}"
            chain.skipped.append(Remark(line, reason))
        elif any(lot and lot.price % prices for lot in (bid, ask)):
            chain.skipped.append(Remark(line, "its price is not a whole number of cents"))
        else:
            bid, ask = (lot and Lot(lot.qty, lot.price // prices) for lot in (bid, ask))
            kept.append(Series(terms._replace(strike=strike), bid, ask, line))
    chain.series = kept
