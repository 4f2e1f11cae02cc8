"""Reads a file's bytes into series, with every skipped row and every open question."""

import re
from collections.abc import Callable, Iterator
from typing import Final

from exchange.chains import checks, survey, titles
from exchange.chains.records import (
    Answers,
    Chain,
    ChainError,
    Limits,
    Remark,
    Series,
    listed,
)
from exchange.chains.scale import settle_scale
from exchange.chains.sources import read_source
from exchange.chains.symbols import OSI, UNPADDED, terms_of
from exchange.chains.table_reader import TableReader
from exchange.chains.tables import Sheet
from exchange.model.clock import FIRST_DATE
from exchange.model.prices import dollars
from exchange.scenario import text
from exchange.scenario.text import TextError, shown

Progress = Callable[[int, int], None]

_NO_ANSWERS: Final = Answers()
_WIDE_LIMITS: Final = Limits(size=2**28, lines=2**24)
_MOST_TITLES: Final = 200


def read_chain(
    data: bytes,
    answers: Answers = _NO_ANSWERS,
    progress: Progress = lambda done, total: None,
    limits: Limits = _WIDE_LIMITS,
) -> Chain:
    """Reads an option chain. Raises `ChainError` for a file with no series in it."""
    sheet, lines, note = read_source(data, answers, limits)
    columns = tuple(column for layout in sheet.layouts for column in layout.columns)
    chain = Chain(date=answers.date, notes=[Remark(0, note)] if note else [], columns=columns)
    if sheet.tables:
        _read_tables(sheet, answers, chain, lambda line: progress(line, len(lines)))
    else:
        _read_list(lines, chain)
        _give_stock(chain, answers)
    if chain.questions:
        return Chain(questions=chain.questions, columns=chain.columns)
    chain.series = list(_usable(chain))
    chain.skipped.sort(key=lambda remark: remark.line)
    if not chain.series:
        first = f", the first for this reason: {chain.skipped[0]}" if chain.skipped else ""
        error = ChainError(f"no series could be read: every row was skipped{first}")
        error.columns = chain.columns
        raise error
    if len(chain.series) > limits.lines:
        raise ChainError(f"it has {len(chain.series):,} series, and the limit is {limits.lines:,}")
    chain.notes += _gaps(chain)
    return chain


def _read_tables(
    sheet: Sheet, answers: Answers, chain: Chain, reached: Callable[[int], None]
) -> None:
    if not all(layout.has_terms for layout in sheet.layouts):
        chain.ask("columns", "No column was found for the strike, or for an option symbol.")
        return
    reader = TableReader(sheet, answers, chain)
    reader.read(reached)
    doubts = [layout.doubt for layout in sheet.layouts]
    if chain.series and not chain.questions:
        _give_stock(chain, answers)
        doubts += _doubts(sheet, answers, chain, reader)
    if any(doubts) and not answers.as_read:
        chain.ask("columns", next(filter(None, doubts)))
    else:
        chain.notes += [Remark(0, f"despite a doubt: {d.rstrip('.')}") for d in doubts if d]


def _give_stock(chain: Chain, answers: Answers) -> None:
    if answers.stock:
        chain.stocks = dict.fromkeys(chain.roots, titles.stock_at(answers.stock))


def _doubts(sheet: Sheet, answers: Answers, chain: Chain, reader: TableReader) -> list[str]:
    """What speaks against the reading, with the likeliest cause first."""
    doubts = [
        checks.bad_rows(chain, reader.faults),
        checks.other_ticker(chain, sheet),
        checks.overlooked(sheet, reader.assumed),
        checks.repeats(chain, sheet, reader.assumed),
        checks.missing_quotes(chain, sheet),
        checks.crossed(chain),
        checks.wrong_way(chain, reader.assumed),
        "" if answers.date or "expiry" in reader.assumed else checks.all_expired(chain),
    ]
    if any(doubts) and not answers.as_read:
        return doubts
    symbols = [cell for _, cell in survey.cells_of(sheet, "contract")]
    exact = any(map(OSI.fullmatch, symbols))
    likely = 1000 if any(map(UNPADDED.fullmatch, symbols)) else None
    doubts.append(settle_scale(chain, answers, exact, likely))
    if not chain.questions and not answers.stock:
        doubts.append(checks.stock_by_parity(chain, sheet))
    return doubts


def _read_list(lines: list[str], chain: Chain) -> None:
    """OSI symbols with no header, one or several to a line."""
    for number, line in enumerate(map(text.tidy, lines), 1):
        for found in OSI.finditer(line):
            try:
                chain.series.append(Series(terms_of(found[0]), None, None, number))
            except TextError as error:
                chain.skipped.append(Remark(number, str(error)))
        rest = OSI.sub("", line).strip("\t ,;|\"'[]")
        if rest and OSI.search(line):
            chain.skipped.append(Remark(number, f"{shown(rest)} is no symbol, and has no header"))
        elif rest:
            chain.skipped.append(Remark(number, f"{shown(line)} holds no OSI symbol"))
    if not any(OSI.search(text.tidy(line)) for line in lines):
        raise ChainError(_not_a_chain(lines))


def _not_a_chain(lines: list[str]) -> str:
    if not any(map(text.tidy, lines)):
        return "the file is empty"
    lack = "it has no column of strikes with rows under it, and no OSI symbols"
    for number, line in enumerate(lines[:_MOST_TITLES], 1):
        if re.search(r"\b(symbol|ticker)s?\b", line, re.I) and "strike" not in line.lower():
            return (
                f"line {number}: this is a list of classes or stocks, not an option chain: {lack}"
            )
    return f"this is not an option chain: {lack}"


def _usable(chain: Chain) -> Iterator[Series]:
    first: dict[str, int] = {}
    for series in chain.series:
        symbol, bid, offer = series.terms.symbol, series.bid, series.offer
        if symbol in first:
            chain.skipped.append(
                Remark(series.line, f"{symbol} is already on line {first[symbol]}")
            )
            continue
        first[symbol] = series.line
        if bid and offer and bid.price >= offer.price:
            prices = f"its bid {dollars(bid.price)} is not under its ask {dollars(offer.price)}"
            chain.notes.append(Remark(series.line, f"{symbol} gets no quote: {prices}"))
            series = series._replace(bid=None, offer=None)
        yield series


def _gaps(chain: Chain) -> Iterator[Remark]:
    for column in chain.columns:
        if column.basis == "values" and not column.meaning.endswith("contract"):
            yield Remark(0, f"{column} holds “{column.meaning_text}”, to judge by its values")
    if chain.unread:
        yield Remark(0, f"these columns were not read: {listed(chain.unread)}")
    if chain.date is None:
        yield Remark(0, f"the file has no date, so trading starts on the usual one, {FIRST_DATE}")
    if unpriced := [root for root in chain.roots if root not in chain.stocks]:
        yield Remark(0, f"the file has no stock price for {', '.join(unpriced[:10])}")
    day = chain.date or FIRST_DATE
    if expired := sum(series.terms.expiry < day for series in chain.series):
        yield Remark(0, f"{expired} of the series expired before {day}; they trade all the same")
