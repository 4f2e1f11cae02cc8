"""JSON as a table: a row for each innermost record, with what the records around it say."""

import json
import re
from collections.abc import Iterator
from typing import Final

from exchange.chains.delimited import Row
from exchange.chains.names import name_of
from exchange.chains.records import ChainError, Limits
from exchange.chains.symbols import RIGHTS, is_symbol
from exchange.scenario.text import tidy

Record = dict[str, str]

ADVICE: Final = "save the chain as CSV"
_MOST_KEYS: Final = 500


def is_json(text: str) -> bool:
    return bool(re.match(r'[\s\[]*\{\s*["}/]', _bare(text)))


def _bare(text: str) -> str:
    """The text with its code fences and comment lines left empty."""
    return re.sub(r"(?m)^[ \t]*(?:```|//|#).*", "", text)


def json_rows(text: str, limits: Limits) -> list[Row]:
    """A header of keys, then the records that name a strike or an option, numbered from 2."""
    records: list[Record] = []
    cells = 0
    try:
        for record in _records(list(_documents(_bare(text))), {}):
            cells += len(record)
            if any(name_of(k).role == "strike" or is_symbol(v) for k, v in record.items()):
                records.append(record)
            if len(records) > limits.lines or cells > limits.size:
                raise ChainError(f"the file is JSON of over {limits.lines:,} records or their like")
    except json.JSONDecodeError as error:
        raise ChainError(f"line {error.lineno}: this is damaged JSON; {ADVICE}") from None
    except RecursionError:
        raise ChainError(f"the file is JSON that is nested too deeply; {ADVICE}") from None
    keys = list(dict.fromkeys(key for record in records for key in record))
    if not records or len(keys) > _MOST_KEYS:
        raise ChainError(f"the file is JSON with no record for each option; {ADVICE}")
    rows = [[record.get(key, "") for key in keys] for record in records]
    return [Row(line, cells) for line, cells in enumerate([keys, *rows], 1) if any(cells)]


def _documents(text: str) -> Iterator[object]:
    """One document, or one to a line. Numbers stay as they are written."""
    decoder = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str)
    start, at = re.compile(r"\S"), 0
    while found := start.search(text, at):
        document, at = decoder.raw_decode(text, found.start())
        yield document


def _records(node: object, around: Record) -> Iterator[Record]:
    if isinstance(node, list):
        for each in node:
            yield from _records(each, around)
    elif isinstance(node, dict):
        nested = {key: value for key, value in node.items() if _holds_records(value)}
        own = dict(_flat({key: node[key] for key in node if key not in nested}, ""))
        if not nested:
            yield around | own
        # Seen from an option, the symbol and the quote of the record around it are the stock's.
        shared = {
            f"underlying {key}" if name_of(key).role in ("symbol", "bid", "ask") else key: value
            for key, value in own.items()
            if not key.startswith("quote ") or name_of(key).role == "date"
        }
        for key, value in nested.items():
            right = {"listed under": key} if key.lower() in RIGHTS else {}
            yield from _records(value, around | shared | right)


def _holds_records(node: object) -> bool:
    if isinstance(node, list):
        return any(isinstance(each, dict) and _is_of_options(each) for each in node)
    return isinstance(node, dict) and any(map(_holds_records, node.values()))


def _is_of_options(record: dict[str, object]) -> bool:
    flat = _flat(record, "")
    return _holds_records(record) or any(
        name_of(key).role == "strike" or is_symbol(value) for key, value in flat
    )


def _flat(record: dict[str, object], prefix: str) -> Iterator[tuple[str, str]]:
    for key, value in record.items():
        if isinstance(value, dict):
            # A feed's `last_quote` is the quote, and not a last sale.
            yield from _flat(value, "" if key == "last_quote" else f"{prefix}{key} ")
        elif not isinstance(value, list):
            yield prefix + key, "" if value is None else tidy(str(value))
