"""Option symbols: OSI's, vendors' shorter forms, and descriptions such as `XYZ 15JAN27 50 C`."""

import datetime
import re
from typing import Final

from exchange.chains.records import Terms
from exchange.model.terms import Right
from exchange.scenario import text
from exchange.scenario.text import DateOrder, TextError, shown

RIGHTS: Final[dict[str, Right]] = {
    **dict.fromkeys(("c", "ce", "call", "calls", "call option"), "call"),
    **dict.fromkeys(("p", "pe", "put", "puts", "put option"), "put"),
}
_FLAGS: Final = re.I | re.A
# The date is the last six digits before the right, so a root may end in a digit.
_ROOT: Final = r"(?P<root>[A-Z][A-Z0-9.]{0,5})"
_START: Final = rf"{_ROOT} {{0,5}}(?P<ymd>[0-9]{{6}})(?P<right>[CP])"
_STRIKE: Final = r"\$?(?P<strike>[0-9]{1,7}(?:,[0-9]{3})?(?:\.[0-9]{1,4})?)"
_RIGHT: Final = r"(?P<right>call|put|[CP]E?)"
_DATE: Final = (
    r"(?P<date>[0-9]{8}|[0-9]{1,4}[-/.:][0-9]{1,2}[-/.:][0-9]{1,4}"
    r"|[0-9]{1,2}[ -]?[A-Z]{3,9}[ -]?'?[0-9]{2,4}|[A-Z]{3,9}[ -]?[0-9]{1,2}[ ,'-]+[0-9]{2,4})"
)
_GAP: Final = r"[ |:_-]{1,5}"
_DESCRIBED: Final = rf"[$^]?{_ROOT}(?P<country> US)?(?: 100)?(?: \(\w+\))?{_GAP}{_DATE}{_GAP}"
OSI: Final = re.compile(rf"(?<![\w.])(?:O:)?{_START}(?P<osi>[0-9]{{8}})(?!\w)", _FLAGS)
# OptionMetrics' form, whose strike is in thousandths, though nothing in it says so.
UNPADDED: Final = re.compile(r"[A-Z.]{1,6} [0-9]{6}[CP][0-9]{3,7}", _FLAGS)
_FORMS: Final = (
    OSI,
    *(
        re.compile(form, _FLAGS)
        for form in (
            rf"[.-]?{_START}{_STRIKE}",
            rf"{_ROOT}_(?P<mdy>[0-9]{{6}})(?P<right>[CP]){_STRIKE}",
            # Cboe's until 2019: the year, the day, and a letter for both the month and the right.
            rf"(?:[^()]*\()?{_ROOT}(?P<yd>[0-9]{{4}})(?P<month>[A-X]){_STRIKE}(?:-\w)?\)",
            rf"{_DESCRIBED}{_STRIKE}(?:{_GAP})?{_RIGHT}",
            rf"{_DESCRIBED}{_RIGHT}(?:{_GAP})?{_STRIKE}(?: Equity| Index)?",
        )
    ),
)
_TICKER: Final = re.compile(
    r"[$^.]?([A-Z][A-Z0-9]{0,5}(?:[./ -][A-Z])?)(?:(?: U[A-Z])? (?:Equity|Index)| US)?\.?", _FLAGS
)
_LONGEST: Final = 80


def _match(cell: str) -> re.Match[str] | None:
    forms = _FORMS if len(cell) <= _LONGEST else ()
    return next((found for form in forms if (found := form.fullmatch(cell))), None)


def is_symbol(cell: str) -> bool:
    return bool(_match(cell))


def date_in(cell: str) -> str:
    """The date of a description, if it follows the file's date order, as Bloomberg's do not."""
    parts = found.groupdict() if (found := _match(cell)) else {}
    return "" if parts.get("country") else parts.get("date", "")


def right_in(cell: str) -> Right | None:
    if not (found := _match(cell)):
        return None
    if month := found.groupdict().get("month"):
        return "call" if month.upper() < "M" else "put"
    return RIGHTS[found["right"].lower()]


def terms_of(cell: str, order: DateOrder = "") -> Terms:
    """A symbol's terms. Only OSI's form fixes the strike's unit; in others it is as written."""
    found, right = _match(cell), right_in(cell)
    if not found or not right:
        raise TextError(f"{shown(cell)} is not an OSI symbol, such as XYZ270115C00050000")
    parts = found.groupdict()
    strike = int(parts.get("osi") or text.number(parts["strike"], ".") * 1000)
    if not strike:
        raise TextError(f"the symbol {shown(cell)} has a strike of zero")
    if "date" in parts:
        expiry = text.date(parts["date"].replace(":", "-"), "mdy" if parts["country"] else order)
    else:
        expiry = _packed_date(parts, cell)
    return Terms(_bare(parts["root"]), expiry, right, strike)


def _packed_date(parts: dict[str, str], cell: str) -> datetime.date:
    form = next(form for form in ("ymd", "mdy", "yd") if form in parts)
    of = dict(zip(form, map(int, re.findall("..", parts[form])), strict=True))
    if "m" not in of:
        of["m"] = (ord(parts["month"].upper()) - ord("A")) % 12 + 1
    try:
        return datetime.date(2000 + of["y"], of["m"], of["d"])
    except ValueError:
        raise TextError(f"{parts[form]} in the symbol {shown(cell)} is not a date") from None


def is_ticker(cell: str) -> bool:
    return bool(_TICKER.fullmatch(cell))


def root_of(cell: str) -> str:
    """An option root from a ticker such as `xyz`, `^IDX` or `XYZ B`."""
    found = _TICKER.fullmatch(text.tidy(cell))
    if not found:
        raise TextError(f"{shown(cell)} is not a symbol of up to six letters and digits, as XYZ is")
    return _bare(found[1])


def is_root_of(root: str, ticker: str) -> bool:
    """Whether the root could be the ticker's: itself, a kin such as `IDXW`, or an adjusted one."""
    stem = root.rstrip("0123456789")
    whole = root_of(ticker)
    # What follows a point may be a share class, which the root keeps, or a vendor's suffix.
    for name in (whole, re.split(r"[./ -]", ticker.upper().lstrip("$^."))[0]):
        if re.fullmatch(rf"{re.escape(name)}(W|P|Q|PM|AM)?[0-9]*", root):
            return True
    # A long ticker loses a letter to an adjusted root's digit, and may lack its share class.
    return (stem != root and stem == whole[:4]) or stem in (f"{whole}A", f"{whole}B")


def _bare(root: str) -> str:
    return re.sub(r"[./ -]", "", root.upper())
