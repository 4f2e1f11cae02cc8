"""Checks a reading against the file's own figures. Each check returns its doubt, or nothing."""

import re
from itertools import pairwise
from statistics import median
from typing import Final

from exchange.chains.cell_formats import is_part_of_a_date
from exchange.chains.names import is_figure
from exchange.chains.records import IGNORE, Chain, Remark, Series, Terms, Topic, listed
from exchange.chains.scale import ladders_of, parity_gaps
from exchange.chains.symbols import is_root_of, is_ticker
from exchange.chains.tables import Sheet
from exchange.chains.term_columns import NO_TICKER
from exchange.chains.titles import stock_at
from exchange.model.prices import dollars
from exchange.scenario.slots import strike_text
from exchange.scenario.text import shown

# A month as futures write it: `F27` is January 2027.
_MONTH_CODE: Final = re.compile("[FGHJKMNQUVXZ][0-9]{2}")


def repeats(chain: Chain, sheet: Sheet, assumed: set[Topic]) -> str:
    """Two prices for one series mean that something which tells rows apart was overlooked."""
    first: dict[Terms, Series] = {}
    for series in chain.series:
        earlier = first.setdefault(series.terms, series)
        if _quote(earlier) == _quote(series):
            continue
        _, expiry, right, strike = series.terms
        doubt = (
            f"Lines {earlier.line} and {series.line} both give the {strike_text(strike)} {right} "
            f"of {expiry}, at {_quote(earlier)} and at {_quote(series)}."
        )
        if assumed:
            doubt += f" One {' or '.join(sorted(assumed))} cannot be right for both."
        rows = {row.line: (row, table) for table in sheet.tables for row in table.rows}
        if earlier.line in rows and series.line in rows:
            (one, table), (other, _) = rows[earlier.line], rows[series.line]
            differing = [
                (len(values.distinct), column)
                for column, values in table.layout.columns.items()
                if column.meaning in (IGNORE, "date")
                and one.cell(values.at) != other.cell(values.at)
            ]
            if differing:
                doubt += f" They differ in {listed((c for _, c in sorted(differing)), 4)}."
        return doubt
    return ""


def _quote(series: Series) -> str:
    return " / ".join(dollars(lot.price) if lot else "none" for lot in (series.bid, series.offer))


def overlooked(sheet: Sheet, assumed: set[Topic]) -> str:
    """One answer must not stand for a column whose rows differ."""
    roles: dict[str, Topic] = {"expiry": "expiry", "days": "expiry", "symbol": "symbol"}
    for layout in sheet.layouts:
        for column, values in layout.columns.items():
            if column.meaning != IGNORE or column.basis == "answer" or len(values.distinct) < 2:
                continue
            role, few = values.name.role, 2 * len(values.distinct) <= len(values.cells)
            dated = not role and (values.holds_dates or values.share(_is_month) == 1)
            topic = "expiry" if dated else roles.get(role)
            if role == "right" and len(values.distinct) == 2:
                topic = "right"
            if topic in assumed and (topic != "symbol" or few):
                examples = ", ".join(column.examples)
                return f"One {topic} cannot stand for every row: {column} has {examples}."
    return ""


def _is_month(cell: str) -> bool:
    return bool(_MONTH_CODE.fullmatch(cell)) or (not is_figure(cell) and is_part_of_a_date(cell))


def other_ticker(chain: Chain, sheet: Sheet) -> str:
    """A row's ticker and its option symbol must name the same class."""
    tickers = {
        row.line: row.cell(half.columns["symbol"])
        for table in sheet.tables
        for half in table.layout.halves
        if {"symbol", "contract"} <= half.columns.keys()
        for row in table.rows
    }
    pairs: dict[tuple[str, str], int] = {}
    for series in chain.series:
        ticker = tickers.get(series.line, "")
        if is_ticker(ticker) and not NO_TICKER.fullmatch(ticker.upper()):
            pairs.setdefault((series.terms.root, ticker), series.line)
    wrong = [pair for pair in pairs if not is_root_of(*pair)]
    # Several codes for each root, of which none fits, name series rather than classes.
    if not wrong or len(wrong) == len(pairs) > len({root for root, _ in pairs}):
        return ""
    root, ticker = wrong[0]
    return (
        f"On line {pairs[root, ticker]}, the option symbol has the root {root}, "
        f"but the ticker is {shown(ticker)}."
    )


def missing_quotes(chain: Chain, sheet: Sheet) -> str:
    for layout in sheet.layouts:
        prices = [
            column
            for column, values in layout.columns.items()
            if column.meaning == IGNORE and column.basis != "answer" and values.holds_prices
            if values.has_fractions or not values.name.role
            if values.title or values.at
        ]
        for half in layout.halves:
            lacking = [side for side in ("bid", "ask") if not {side, "quote"} & half.columns.keys()]
            if lacking and prices:
                whose = f"{half.label}s’ " if half.label else ""
                return (
                    f"No column was found for the {whose}{' or '.join(lacking)}, "
                    f"though there are figures in {listed(prices, 8)}."
                )
    if not any(series.bid or series.offer for series in chain.series):
        chain.notes.append(Remark(0, "the file has no bid or ask, so no series has a quote"))
    return ""


def crossed(chain: Chain) -> str:
    both = [(s, s.bid.price > s.offer.price) for s in chain.series if s.bid and s.offer]
    wrong = [series for series, is_crossed in both if is_crossed]
    if len(wrong) < 2 or 3 * len(wrong) < len(both):
        return ""
    return (
        f"In {len(wrong)} of {len(both)} quotes the bid is over the ask, "
        f"as {_quote(wrong[0])} on line {wrong[0].line}."
    )


def wrong_way(chain: Chain, assumed: set[Topic]) -> str:
    """A call is worth less at a higher strike, and a put more. Stale quotes break that rarely."""
    fine, wrong = 0, []
    for (_, expiry, right), points in ladders_of(chain.series).items():
        for low, high in pairwise(points):
            dear, cheap = (low, high) if right == "call" else (high, low)
            fine += dear.bid > cheap.ask
            if cheap.bid > dear.ask and low.strike < high.strike:
                wrong.append(
                    f"the {cheap.strike:.10g} {right} of {expiry} is bid {cheap.bid:.2f}, "
                    f"over the {dear.strike:.10g} {right}’s ask of {dear.ask:.2f}"
                )
    least = 1 if assumed & {"right", "expiry"} else 3
    if len(wrong) >= least and 4 * len(wrong) > fine:
        return (
            f"The prices run the wrong way in {len(wrong)} of {len(wrong) + fine} steps between "
            f"strikes, as if calls and puts or expiries were mixed up: {wrong[0]}."
        )
    if wrong:
        chain.notes.append(Remark(0, f"some quotes may be stale: {wrong[0]}"))
    return ""


def bad_rows(chain: Chain, faults: list[Remark]) -> str:
    """A few bad rows are the file's fault. Many are more likely the reading's."""
    if len(faults) < 3 or 3 * len(faults) < len(chain.series):
        return ""
    return f"{len(faults)} series could not be read, against {len(chain.series)}; {faults[0]}."


def all_expired(chain: Chain) -> str:
    if chain.date and chain.expiries[-1] < chain.date:
        return f"Every series expires before the file’s date, {chain.date}."
    return ""


def stock_by_parity(chain: Chain, sheet: Sheet) -> str:
    """Checks the stock against the price that calls and puts imply, or finds its column so."""
    gaps = parity_gaps(ladders_of(chain.series))
    if len(chain.roots) != 1 or not gaps:
        return ""
    root, implied = chain.roots[0], median(strike + gap for strike, gap in gaps[0])
    if stock := chain.stocks.get(root):
        if 0.5 < implied * 100 / stock.bid < 2:
            return ""
        return f"The calls and puts imply a stock near {implied:,.2f}, not {dollars(stock.bid)}."
    near = [
        (column, values.figures[0])
        for layout in sheet.layouts
        for column, values in layout.columns.items()
        if column.meaning == IGNORE and column.basis != "answer" and len(values.distinct) == 1
        if not values.name.role or values.name.words & {"last", "close"}
        if "other" not in values.name.words and abs(values.figures[0] - implied) < implied / 50
    ]
    if len({price for _, price in near}) == 1 and (cents := round(near[0][1] * 100)):
        chain.stocks[root] = stock_at(cents)
        found = near[0][0]._replace(meaning="stock", basis="values")
        chain.columns = tuple(found if c.key == found.key else c for c in chain.columns)
    return ""
