"""Finds the columns of a series' terms and of the date, by name or else by their values."""

import datetime
import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from itertools import groupby, pairwise
from typing import Final

from exchange.chains.cell_formats import is_part_of_a_date
from exchange.chains.records import Answers
from exchange.chains.symbols import is_ticker, terms_of
from exchange.chains.values import TRUTHS, Values
from exchange.scenario.text import TextError

# Capitals that fill a column of many a file, and are not its ticker.
NO_TICKER: Final = re.compile(
    "USD|EUR|GBP|CHF|INR|CAD|AUD|JPY|US|USA|AM|PM|OPT(ION|IDX|STK)?|STK|STD|STOCK|INDEX|ETF|EQ"
    "|EQUITY|[IOA]TM|TRUE|FALSE|YES|NO|OK|CALLS?|PUTS?|CE|PE|BUY|SELL|BID|ASK|OPEN|CLOSED?|ACTIVE"
    "|WEEKLY|AMER|EURO|REG|OPRA|CBOE|ISE|PHLX|AMEX|ARCA|NYSE|NASDAQ|NSDQ|BATS|BOX|MIAX|EDGX|BZX"
    "|GEMX|MRX|NOM|SMART|EUREX|NSE|NFO|X[A-Z]{3}|NBBO|EOD|E[SD]?T|UTC|GMT|LIVE"
)
_STEPS: Final = {step * 10**power for step in (0.25, 0.5, 1, 2) for power in range(7)}
_THURSDAY_TO_SATURDAY: Final = (3, 4, 5)


class TermColumns:
    """Fills `found`, which starts with the user's corrections, from the columns still `free`."""

    def __init__(self, free: list[Values], found: dict[str, Values], answers: Answers) -> None:
        self._free, self._found, self._answers = free, found, answers

    def by_name(self, last_is_empty: bool) -> None:
        priced = any(column.name.role == "bid" for column in self._free)
        self._named("strike", "strike", lambda column: column.holds_numbers)
        if not any(column.holds_symbols for column in self._free):
            self._named("strike", "strike", lambda column: priced and not column.name.extra)
        self._named("right", "right", lambda column: column.share_of_rights >= 0.5)
        if last_is_empty:
            # Rows that lack a cell have their rights one column early. `rows` puts them back.
            early = {c.at + 1 for c in self._free if c.share_of_rights >= 0.5}
            self._named("right", "right", lambda column: column.at in early)
        self._named("expiry", "expiry", lambda column: column.holds_dates)
        self._named("expiry", "expiry", lambda column: column.share(is_part_of_a_date) >= 0.5)
        self._named("date", "date", _holds_the_trading_date)
        for role in ("last-trade", "date"):
            self._named("last-trade", role, lambda column: column.holds_dates)
        for role in ("symbol", "stock"):
            self._named("symbol", role, lambda column: column.share(is_ticker) >= 0.5)

    def by_values(self, symbols: bool, paired: bool) -> None:
        """Looks among the columns whose names say nothing for the terms that are still lacking."""
        unknown = [column for column in self._free if not column.name.role and column.distinct]
        dates = [column for column in unknown if column.holds_dates]
        if not symbols:
            if not paired:
                self._right(unknown)
            self._expiry(dates)
            self._only("strike", [c for c in unknown if c not in dates and _is_ladder(c)])
            self._only("symbol", [c for c in unknown if self._holds_tickers(c)])
        expiry = self._found.get("expiry")
        steady = [column for column in dates if len(column.days[0]) == 1]
        if symbols and (expiries := self._expiries_in_symbols()):
            # The day before a symbol's date may be that series' last day of trading.
            latest = min(min(expiries), max(expiries) - datetime.timedelta(days=2))
            self._only("date", [c for c in steady if any(max(d) <= latest for d in c.days)])
        if expiry and expiry.holds_dates:
            self._only("date", [column for column in steady if _is_later(expiry, column)])

    def _expiries_in_symbols(self) -> set[datetime.date]:
        expiries = set()
        for cell in (cell for c in self._free if c.holds_symbols for cell in c.distinct):
            with suppress(TextError):
                expiries.add(terms_of(cell).expiry)
        return expiries

    def _named(self, meaning: str, role: str, fits: Callable[[Values], object]) -> None:
        fitting = [column for column in self._free if column.name.role == role and fits(column)]
        # Of a root and its underlying, the root names the series.
        fitting.sort(key=lambda c: ("root" not in c.title.lower(), len(c.name.words - {"date"})))
        if meaning == "symbol":
            # A code that differs in every row names a series, if another column names the class.
            fitting.sort(key=lambda column: len(column.distinct) == len(column.cells))
        self._only(meaning, fitting[:1])

    def _only(self, meaning: str, columns: list[Values]) -> None:
        columns = [column for column in columns if column in self._free]
        if meaning not in self._found and len(columns) == 1:
            self._found[meaning] = columns[0]
            self._free.remove(columns[0])

    def _right(self, unknown: list[Values]) -> None:
        if self._found.keys() & {"is-call", "is-put"}:
            return
        rights = [column for column in unknown if column.share_of_rights >= 0.95]
        # A lone `C` or `P` could be the code of an exchange.
        self._only("right", [c for c in rights if len(c.distinct) > 1 or len(c.distinct[0]) > 1])
        for column in unknown if "right" not in self._found else ():
            if (
                column.name.words in ({"call"}, {"put"})
                and {cell.lower() for cell in column.distinct} <= TRUTHS.keys()
            ):
                self._only(f"is-{column.name.label}", [column])

    def _expiry(self, dates: list[Values]) -> None:
        told = self._answers.expiry
        self._only("expiry", [c for c in dates if any(told in days for days in c.days)])
        today = self._found.get("date")
        earlier = [today] if today else [column for column in dates if len(column.days[0]) == 1]
        later = [c for c in dates if any(_is_later(c, each) for each in earlier)]
        self._only("expiry", [column for column in later if len(column.days[0]) > 1])
        self._only("expiry", [c for c in later if not told and _falls_on_expiry_days(c)])
        if not today:
            several = [column for column in dates if len(column.days[0]) > 1]
            self._only("expiry", [column for column in several if _falls_on_expiry_days(column)])
        # A last trading day that is still to come is an expiry.
        traded = self._found.get("last-trade")
        if today and traded and "expiry" not in self._found and _is_later(traded, today):
            self._found["expiry"] = self._found.pop("last-trade")

    def _holds_tickers(self, column: Values) -> bool:
        if self._answers.symbol:
            return self._answers.symbol in column.distinct
        runs = sum(1 for cell, _ in groupby(column.cells) if cell in column.distinct[:50])
        return runs == len(column.distinct) <= len(column.cells) / 2 and all(
            re.fullmatch("[A-Z]{2,5}", cell) and not NO_TICKER.fullmatch(cell)
            for cell in column.distinct
        )


def _holds_the_trading_date(column: Values) -> bool:
    # A time that differs by days from row to row is when each was last updated.
    return column.holds_dates and (
        bool(column.name.words & {"date", "quote"}) or len(column.days[0]) == 1
    )


def _is_later(column: Values, other: Values) -> bool:
    """Whether no day of the column is before the other's first, and some day is after its last."""
    return column is not other and any(
        days and others and min(days) >= min(others) and max(days) > max(others)
        for days in column.days
        for others in other.days
    )


def _falls_on_expiry_days(column: Values) -> bool:
    def fits(days: set[datetime.date]) -> bool:
        apart = all((b - a).days > 5 for a, b in pairwise(sorted(days)))
        return apart and all(day.weekday() in _THURSDAY_TO_SATURDAY for day in days)

    return any(map(fits, column.days))


def _is_ladder(column: Values) -> bool:
    """Whether the values go up in round and mostly equal steps, as strikes do."""
    if not column.holds_prices:
        return False
    rungs = sorted(set(column.figures) - {0})
    steps = Counter(high - low for low, high in pairwise(rungs))
    if len(rungs) < 3 or any(rung % 0.25 for rung in rungs):
        return False
    step, count = steps.most_common(1)[0]
    counts_rows = step == 1 and (rungs[0] <= 2 or rungs[0] > 1000)
    filled = column.figures.count(0) <= len(column.figures) / 10
    return filled and step in _STEPS and count > steps.total() / 2 and not counts_rows
