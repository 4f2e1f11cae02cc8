"""Sizes at prices, and two-sided markets, as traders write them."""

import re
from typing import Final

from exchange.scenario.spellings.tokens import NUMBER, UnclearError, plain_price, plain_size

_SIZE: Final = r"[0-9]+(?:,[0-9]{3})*"
# Beside a size with no `@` between them, only its decimals show which is the price.
_DECIMAL: Final = r"\$?[0-9]*\.[0-9]{1,2}"
_BY: Final = " ?(?:x|by|/) ?"
_LOTS: Final = tuple(
    re.compile(rf"{pattern}[,;]?(?: |$)", re.IGNORECASE)
    for pattern in (
        rf"(?P<qty>{_SIZE}) ?(?:@ ?| at )(?P<price>{NUMBER})(?<!,)",
        rf"(?P<qty>{_SIZE}) ?x ?(?P<price>{_DECIMAL})",
        rf"(?P<price>{_DECIMAL})(?: ?x ?| for )(?P<qty>{_SIZE})",
        rf"(?P<price>{_DECIMAL}) ?\((?P<qty>{_SIZE})\)",
    )
)
_PRICES: Final = rf"(?P<bid>{_DECIMAL})(?: ?(?:[-/x@]|at) ?| )(?P<offer>{_DECIMAL})"
_SIZES: Final = rf"\(?(?:(?P<bid_qty>{_SIZE}){_BY}(?P<offer_qty>{_SIZE})|(?P<up>{_SIZE})[ -]?up)\)?"
_MARKETS: Final = tuple(
    re.compile(rf"{pattern}(?: |$)", re.IGNORECASE)
    for pattern in (
        rf"{_PRICES},? {_SIZES}",
        rf"{_SIZES},? (?:@ ?|at )?{_PRICES}",
        rf"(?P<bid_qty>{_SIZE}) {_PRICES} (?P<offer_qty>{_SIZE})",
        rf"(?P<bid_qty>{_SIZE}) (?P<bid>{_DECIMAL}) (?P<offer_qty>{_SIZE}) (?P<offer>{_DECIMAL})",
        rf"(?P<bid>{_DECIMAL}) bid for (?P<bid_qty>{_SIZE}),? "
        rf"(?:offer(?:ing)? )?(?P<offer_qty>{_SIZE})(?: offered)? ?(?:@|at) ?(?P<offer>{_DECIMAL})",
    )
)
_SHORT: Final = re.compile(r"(?<![^ @x/(-])[0-9.]+[kc¢](?![^ @x/),;-])", re.IGNORECASE)
_LABELS: Final = {"bid": "bid", "offer": "offer", "ask": "offer"}
_BETWEEN: Final = ("/", "x", "|", ",")


def _in_figures(words: list[str]) -> str:
    """The words as a line, with `1k` as `1000` and `95c` as `0.95`."""
    return _SHORT.sub(lambda x: plain_size(plain_price([x[0]])[0]), " ".join(words))


def joined_lot(words: list[str]) -> list[str]:
    """`10 @ 1.05` as `10@1.05`, at the start of the words."""
    line = _in_figures(words)
    for pattern in _LOTS:
        if found := pattern.match(line):
            return [f"{found['qty']}@{found['price']}", *line[found.end() :].split()]
    return words


def two_sides(words: list[str]) -> list[str]:
    """The words, with the market at their start as a bid and an offer."""
    line = _in_figures(words)
    for pattern in _MARKETS:
        if found := pattern.match(line):
            terms = found.groupdict()
            lots = (
                f"{terms[f'{side}_qty'] or terms['up']}@{terms[side]}" for side in ("bid", "offer")
            )
            return [*lots, *line[found.end() :].split()]
    if found := re.fullmatch(_PRICES, line, re.IGNORECASE):
        raise UnclearError("each side needs a size", f"10@{found['bid']} 10@{found['offer']}")
    return _side_by_side(re.sub(r"(@[^ /]+)/", r"\1 / ", line).split())


def _side_by_side(words: list[str]) -> list[str]:
    sides: list[tuple[str, str]] = []
    rest = words
    while rest and len(sides) < 2:
        # A dash is an empty side, unless both sides are given around it.
        dash = rest[0] == "-" and "@" in "".join(joined_lot(rest[1:])[:1])
        if sides and (rest[0].lower() in _BETWEEN or dash):
            rest = rest[1:]
        label = _LABELS.get(rest[0].lower(), "") if rest else ""
        rest = joined_lot(rest[1:] if label else rest)
        if not rest or not ("@" in rest[0] or rest[0] == "-"):
            break
        sides.append((label, rest[0]))
        rest = rest[1:]
    labels, lots = [label for label, _ in sides], [lot for _, lot in sides]
    if len(sides) == 1 and not rest and lots != ["-"]:
        either = {"bid": f"{lots[0]} -", "offer": f"- {lots[0]}"}
        meant = [each for label, each in either.items() if labels[0] in ("", label)]
        raise UnclearError("a quote gives both sides, with - for an empty one", *meant)
    if labels == ["offer", "bid"]:
        return [*lots[::-1], *rest]
    if labels[:1] == ["offer"] or labels[1:] == ["bid"]:
        raise UnclearError("a quote is a bid and then an offer", " ".join(lots))
    return [*lots, *rest]
