"""Option symbols: OSI's, and the short form that brokers' screens use."""

import datetime
import re
from typing import Final

from exchange.chains.records import Terms
from exchange.model.terms import Right
from exchange.scenario import text
from exchange.scenario.text import TextError, shown

RIGHTS: Final[dict[str, Right]] = {
    **dict.fromkeys(("c", "call", "calls"), "call"),
    **dict.fromkeys(("p", "put", "puts"), "put"),
}
# The date is the last six digits before the right, so a root may end in a digit.
_ROOT_AND_DATE: Final = r"([A-Z][A-Z0-9.]{0,5}) {0,5}([0-9]{6})([CP])"
OSI: Final = re.compile(rf"(?<![\w.])(?:O:)?{_ROOT_AND_DATE}([0-9]{{8}})(?!\w)", re.I | re.A)
_SHORT: Final = re.compile(rf"[.-]{_ROOT_AND_DATE}([0-9]{{1,5}}(?:\.[0-9]{{1,3}})?)", re.I | re.A)
_TICKER: Final = re.compile(r"[$^]?([A-Z][A-Z0-9]{0,5}(?:[./-][A-Z])?)", re.I | re.A)


def is_symbol(cell: str) -> bool:
    return bool(OSI.fullmatch(cell) or _SHORT.fullmatch(cell))


def terms_of(cell: str) -> Terms:
    if found := OSI.fullmatch(cell):
        strike = int(found[4])
    elif found := _SHORT.fullmatch(cell):
        strike = text.strike(found[4], ".")
    else:
        raise TextError(f"{shown(cell)} is not an OSI symbol, such as XYZ270115C00050000")
    year, month, day = (int(found[2][at : at + 2]) for at in (0, 2, 4))
    try:
        expiry = datetime.date(2000 + year, month, day)
    except ValueError:
        raise TextError(f"{found[2]} in the symbol {shown(cell)} is not a date") from None
    if not strike:
        raise TextError(f"the symbol {shown(cell)} has a strike of zero")
    return Terms(_bare(found[1]), expiry, RIGHTS[found[3].lower()], strike)


def is_ticker(cell: str) -> bool:
    return bool(_TICKER.fullmatch(cell))


def root_of(cell: str) -> str:
    """An option root from a ticker such as `xyz`, `^IDX` or `XYZ.B`."""
    found = _TICKER.fullmatch(text.tidy(cell))
    if not found:
        raise TextError(f"{shown(cell)} is not a symbol of up to six letters and digits, as XYZ is")
    return _bare(found[1])


def _bare(root: str) -> str:
    return re.sub(r"[./-]", "", root.upper())
