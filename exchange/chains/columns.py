"""Settles what each column of a table means: the user's word first, then names and values."""

from collections.abc import Hashable
from contextlib import suppress
from typing import Literal, NamedTuple

from exchange.chains.delimited import Row
from exchange.chains.price_columns import LEAST_PROOF, OTHER, PriceColumns
from exchange.chains.records import IGNORE, OF_A_SERIES, Answers, Column
from exchange.chains.symbols import terms_of
from exchange.chains.term_columns import TermColumns
from exchange.chains.values import Values, trend
from exchange.model.terms import Right
from exchange.scenario.text import TextError


class SeriesColumns(NamedTuple):
    """The columns of one series. A row has one half, or two where calls stand beside puts."""

    label: Right | None
    columns: dict[str, int]


class Layout(NamedTuple):
    halves: tuple[SeriesColumns, ...]
    width: int
    columns: dict[Column, Values]
    trend: Right | None  # the right that a lone half's prices suggest
    notes: list[str]
    doubt: str

    @property
    def has_terms(self) -> bool:
        return all(half.columns.keys() & {"strike", "contract"} for half in self.halves)


def layout_of(
    header: Row,
    sections: list[list[Row]],
    answers: Answers,
    corrections: dict[int, str],
    left: Right | None,
) -> Layout:
    """The layout of the rows under a header. `left` is the right of an unmarked left half."""
    rows = [row for section in sections for row in section]
    width = _width(header.cells, rows)
    columns = [Values(at, header.cell(at), [row.cell(at) for row in rows]) for at in range(width)]
    free, terms = _terms(columns, answers, corrections)
    section_numbers = [number for number, section in enumerate(sections) for _ in section]
    strikes, groups = _ladders(columns, terms, section_numbers)
    prices = PriceColumns(free, strikes, groups)
    quoted = [at for at, meaning in corrections.items() if _parts(meaning)[1] in ("bid", "ask")]
    wanted = columns[quoted[0]].name.extra if quoted else None
    prices.find(bool(terms.keys() & {"right", "is-call", "is-put"}), left, wanted)
    meanings = prices.meanings | {column.at: meaning for meaning, column in terms.items()}
    meanings |= _twins(free, terms, meanings)
    meanings = _corrected(meanings, corrections)
    halves = _halves(meanings)
    lone = halves[0].columns.get("ask") if len(halves) == 1 else None
    return Layout(
        halves,
        width,
        {
            _described(header, column, meanings, corrections): column
            for column in columns
            if column.distinct or column.title
        },
        None if lone is None else trend(columns[lone].figures, strikes, groups, LEAST_PROOF),
        prices.notes,
        "" if quoted else prices.doubt,
    )


def _width(header: list[str], rows: list[Row]) -> int:
    """The number of columns, without empty padding but with a nameless one that every row fills."""
    used = (at for at, name in enumerate(header) if name or all(row.cell(at) for row in rows))
    return 1 + max(used, default=0) if any(header) else len(header)


def _terms(
    columns: list[Values], answers: Answers, corrections: dict[int, str]
) -> tuple[list[Values], dict[str, Values]]:
    """The columns left for prices, and those of the terms by their meaning."""
    terms = {
        meaning: columns[at]
        for at, meaning in corrections.items()
        if meaning != IGNORE and _parts(meaning)[1] not in OF_A_SERIES
    }
    free = [column for column in columns if column.at not in corrections]
    finder = TermColumns(free, terms, answers)
    finder.by_name(last_is_empty=2 * columns[-1].cells.count("") > len(columns[-1].cells))
    bids = [column.name.extra for column in columns if column.name.role == "bid"]
    symbols = any(column.holds_symbols for column in free)
    finder.by_values(symbols, paired=len(set(bids)) < len(bids))
    # A corrected bid still shows how the row is arranged.
    free += [c for c in columns if c.at in corrections and c.name.role in OF_A_SERIES]
    return sorted(set(free) - set(terms.values()), key=lambda column: column.at), terms


def _ladders(
    columns: list[Values], terms: dict[str, Values], sections: list[int]
) -> tuple[list[float], list[Hashable]]:
    """Each row's strike, and a key shared by the rows that differ only in their strike."""
    kinds = ("symbol", "expiry", "right", "is-call", "is-put")
    keys = [terms[kind].cells for kind in kinds if kind in terms]
    groups: list[Hashable] = list(zip(sections, *keys, strict=True))
    strikes = list(terms["strike"].figures) if "strike" in terms else [0.0] * len(sections)
    for column in [column for column in columns if column.holds_symbols][:1]:
        for index, cell in enumerate(column.cells):
            with suppress(TextError):
                *groups_terms, strikes[index] = terms_of(cell)
                groups[index] = tuple(groups_terms)
    return strikes, groups


def _twins(
    free: list[Values], terms: dict[str, Values], meanings: dict[int, str]
) -> dict[int, str]:
    """The second strike or expiry of a row in which each half has its own."""
    if len(_halves(meanings)) == 1:
        return {}
    twins = {}
    for meaning in terms.keys() & {"strike", "expiry", "right"}:
        name = terms[meaning].name
        alike = [c for c in free if (c.name.role, c.name.extra) == (meaning, name.extra)]
        if len(alike) == 1 and alike[0].distinct:
            twins[alike[0].at] = meaning
    return twins


def _corrected(meanings: dict[int, str], corrections: dict[int, str]) -> dict[int, str]:
    """A correction also takes its meaning away from the column that had it."""
    taken = {meaning for at, meaning in corrections.items() if meanings.get(at) != meaning}
    if "stock" in corrections.values():
        taken |= {"stock-bid", "stock-ask"}
    kept = {at: meaning for at, meaning in meanings.items() if meaning not in taken}
    return {at: meaning for at, meaning in (kept | corrections).items() if meaning != IGNORE}


def _parts(meaning: str) -> tuple[Right | None, str]:
    for right in OTHER.values():
        if meaning.startswith(f"{right}-"):
            return right, meaning.removeprefix(f"{right}-")
    return None, meaning


def _halves(meanings: dict[int, str]) -> tuple[SeriesColumns, ...]:
    places = [(at, *_parts(meaning)) for at, meaning in sorted(meanings.items())]
    labels: list[Right | None] = list(dict.fromkeys(label for _, label, _ in places if label))
    fields = [field for _, _, field in places]
    labels = labels or [None] * (2 if max(map(fields.count, ("bid", "ask", "quote"))) > 1 else 1)
    halves = []
    for index, label in enumerate(labels):
        columns = {}
        for field in dict.fromkeys(fields):
            own = [at for at, each, name in places if name == field and each == label]
            own = own or [at for at, each, name in places if name == field and not each]
            if own:
                columns[field] = own[index if len(own) == len(labels) else 0]
        halves.append(SeriesColumns(label, columns))
    return tuple(halves)


def _described(
    header: Row, column: Values, meanings: dict[int, str], corrections: dict[int, str]
) -> Column:
    meaning = meanings.get(column.at, IGNORE)
    basis: Literal["name", "values", "answer"] = "name"
    if column.at in corrections:
        basis = "answer"
    elif meaning != IGNORE and (not column.name.role or meaning.endswith("contract")):
        basis = "values"
    examples = tuple(cell[:40] for cell in column.distinct[:3])
    return Column(f"{header.line}:{column.at + 1}", column.title[:80], meaning, examples, basis)
