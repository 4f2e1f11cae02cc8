"""What a column's name suggests. The column's values must bear it out before it is read."""

import re
from functools import lru_cache
from typing import Final, NamedTuple

from exchange.model.terms import Right

_SPELLINGS: Final = {
    "bid": "bid bids",
    "ask": "ask asks offer offers ofr",
    "size": "size sizes sz qty quantity amount",
    "strike": "strike strikes strk",
    "expiry": "expiry expiries expiration expir expire expires exp expr xpry maturity",
    "days": "dte days tenor term month",
    "right": "right type typ cp pc",
    "call": "call calls ce",
    "put": "put puts pe",
    "symbol": "symbol symb sym ticker root class",
    "stock": "underlying underlier undl und ul stock stk spot undrlyg",
    "mid": "mid midpoint mark",
    "date": "date dt day",
    "time": "time timestamp datetime updated",
    "quote": "quote data asof as snapshot business",
    "trade": "trade trading traded",
    "last": "last",
    "close": "close eod",
    "exercise": "exercise",
    "ex": "ex",
    "c": "c",
    "p": "p",
    # These add nothing to a name.
    "": "price px prc pric best nbbo option opt contract of or is the flag usd value",
    # A name with one of these is about something that a room has no use for.
    "other": (
        "iv vol volume volu volatility implied delta gamma theta vega rho theo yield rate open "
        "high low hi lo change chg chng net pct percent interest oi exch exchange bx ax venue "
        "market id div dividend earnings spread distance moneyness forward fwd prev previous "
        "settle settlement currency style listing listed first vwap avg count range intrinsic "
        "extrinsic multiplier condition status source"
    ),
}
_WORDS: Final = {word: key for key, words in _SPELLINGS.items() for word in words.split()}
_MOST_WORDS: Final = 8
_FIGURE: Final = re.compile(r"[-+$]?[0-9]*[.,]?[0-9][0-9.,]*%?")
_LABELS: Final[dict[str, Right]] = {"call": "call", "c": "call", "put": "put", "p": "put"}


class Name(NamedTuple):
    role: str  # a meaning, `days` for a time to expiry, `other`, or nothing if it is unknown
    words: frozenset[str]
    label: Right | None
    extra: frozenset[str]  # what tells it from others of its role, as `eod` in `bid_eod`


@lru_cache(maxsize=4096)
def name_of(cell: str) -> Name:
    bare = re.sub(r"[._][12xy]$", "", cell[:80]).replace("%", " pct ")
    tokens = re.findall(r"[^\W\d_]+|[0-9]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", bare).lower())
    parts = [part for token in tokens for part in _split(token) or (token,)]
    words = frozenset(_WORDS.get(part, part) for part in parts) - {""}
    if len(parts) > _MOST_WORDS or re.search(r": ?\$?[0-9]|[0-9][.,][0-9]", bare):
        return Name("", frozenset(), None, frozenset())
    labels = {_LABELS[word] for word in words & _LABELS.keys()}
    extra = words.difference(_LABELS, ("bid", "ask", "size", "mid", "stock", "strike", "quote"))
    return Name(_role(words), words, labels.pop() if len(labels) == 1 else None, extra)


@lru_cache(maxsize=4096)
def _split(token: str) -> tuple[str, ...]:
    """The known words that a token such as `bidsize` is wholly made of, if it is."""
    if token in _WORDS:
        return (token,)
    for at in range(len(token) - 2, 0, -1):
        if token[:at] in _WORDS and len(token) > 3 and (rest := _split(token[at:])):
            return (token[:at], *rest)
    return ()


def _role(words: frozenset[str]) -> str:
    sides = [side for side in ("bid", "ask") if side in words]
    dated = words & {"date", "time"}
    if "other" in words or (sides and dated):
        return "other"
    if "size" in words:
        if words & {"stock", "last", "trade"}:
            return "other"
        return f"{sides[0]}-size" if len(sides) == 1 else "sizes"
    if sides:
        side = sides[0] if len(sides) == 1 else "quote"
        return f"stock-{side}" if "stock" in words else side
    if "strike" in words or words == {"exercise"}:
        return "strike"
    if words & {"expiry", "days"} or words in ({"ex", "date"}, {"exercise", "date"}):
        return "other" if "right" in words else "expiry" if words - {"days"} else "days"
    if "last" in words and (dated or "trade" in words) and "stock" not in words:
        return "last-trade"
    if dated or words == {"quote"}:
        return "" if words - {"date", "time", "quote", "trade"} else "date"
    if "right" in words or {"call", "put"} <= words or words == {"c", "p"}:
        return "right"
    for role in ("symbol", "stock", "mid"):
        if role in words:
            return role
    return "other" if words & {"last", "close"} else ""


def is_figure(cell: str) -> bool:
    return bool(_FIGURE.fullmatch(cell))


def is_header(cells: list[str]) -> bool:
    """Whether these are names of columns. `Bid,50.09,Ask,50.11` is a quote, and no header."""
    if not re.search("str|bid|exercise", "".join(cells), re.I):
        return False
    roles = {
        name_of(cell).role
        for cell, following in zip(cells, [*cells[1:], ""], strict=True)
        if not is_figure(following)
    }
    if sum(map(bool, cells)) == 1:
        return "".join(cells).lower() in ("strike", "strike price")
    return bool(roles & {"strike", "quote"}) or {"bid", "ask"} <= roles
