"""Market set-up."""

from collections.abc import Iterator
from typing import Final, Literal, get_args

from exchange.model import commands as c
from exchange.model.parameters import PARAMETERS, Parameter
from exchange.model.terms import CATEGORIES, FILINGS, Filing, Right, Role
from exchange.scenario import slots as s
from exchange.scenario import text
from exchange.scenario.grammar import Cursor, Name, Slot, Word, choice
from exchange.scenario.text import TextError

MOST_LEGS: Final = 50  # far past what Rule 722 allows, so that the refusal is the exchange's

_CATEGORY: Final = choice("a category", CATEGORIES)
_PARAMETER: Final = choice("a parameter", PARAMETERS)
_SWITCH: Final[Slot[Filing | Literal["all"]]] = choice("a filing", ("all", *FILINGS))
_RATIO: Final = Slot("a ratio", text.whole)
_SCOPE: Final = Slot(
    "a scope",
    lambda word: word.lower() if word.lower() in s.WIDE_SCOPES else s.name(word),
    s.WIDE_SCOPES,
    ("class", "series"),
)


def parameter_value(parameter: Parameter) -> Slot[int]:
    """Reads what `Parameter.show` writes. The range is for the engine to judge."""
    match parameter.unit:
        case "price":
            return s.PRICE
        case "duration":
            return Slot("a duration", text.duration)
        case "percent":
            return Slot("a percentage", text.percent)
        case "switch":
            return choice("a setting", {"on": 1, "off": 0})
        case "choice":
            return choice("a setting", {word: n for n, word in enumerate(parameter.choices)})
        case _:
            return Slot("a number", text.whole)


def _rules(w: Cursor) -> c.SetRules:
    if w.take(choice("a rulebook", ("current", "before"))) == "current":
        return c.SetRules()
    chosen = (w.take(_SWITCH), *w.rest(_SWITCH))
    named = tuple(dict.fromkeys(filing for filing in chosen if filing != "all"))
    return c.SetRules(FILINGS if "all" in chosen else named)


def _setup(w: Cursor) -> c.SetupStandard:
    w.take(choice("a set-up", ("standard",)))
    return c.SetupStandard()


def _series(w: Cursor) -> c.ListSeries:
    name, option_class, expiry = w.take(s.NEW_LISTING), w.take(s.CLASS), w.take(s.DATE)
    right = w.take(choice("a right", get_args(Right)))
    return c.ListSeries(name, option_class, expiry, right, w.take(Slot("a strike", text.strike)))


def _strategy(w: Cursor) -> c.DefineStrategy:
    name = w.take(s.NEW_LISTING)
    legs = [c.Leg(w.take(_RATIO), w.take(s.LISTED))]
    while (ratio := w.maybe(_RATIO)) is not None:
        legs.append(c.Leg(ratio, w.take(s.LISTED)))
    if len(legs) > MOST_LEGS:
        raise TextError(f"a line takes at most {MOST_LEGS} legs")
    return c.DefineStrategy(name, tuple(legs))


def _member(w: Cursor) -> c.AddMember:
    name, role = w.take(s.NEW_NAME), w.take(choice("a role", get_args(Role)))
    return c.AddMember(name, role, () if role == "eam" else w.rest(s.CLASS))


def _setting(w: Cursor) -> tuple[str, int]:
    parameter = w.take(_PARAMETER)
    return parameter.name, w.take(parameter_value(parameter))


def _scope(line: c.SetParameter) -> Iterator[tuple[str, tuple[Name, ...]]]:
    if line.scope not in s.WIDE_SCOPES:
        yield line.scope, _SCOPE.names


WORDS: Final = (
    Word(
        "rules",
        "current | before SWITCH... | before all",
        f"Which filings are in force. It must come first. Switches: {', '.join(FILINGS)}.",
        c.SetRules,
        _rules,
        lambda x: ("before", *x.before) if x.before else ("current",),
    ),
    Word(
        "setup",
        "standard",
        "Lists and opens the penny class XYZ, with series C50 C55 C60 P50 P55, market makers "
        "PMM MM1 MM2 MM3, and brokers BRK BRK2.",
        c.SetupStandard,
        _setup,
        lambda x: ("standard",),
    ),
    Word(
        "class",
        "NAME penny|penny-all|non-penny",
        "Lists a class. Its category sets the price increments.",
        c.ListClass,
        lambda w: c.ListClass(w.take(s.NEW_LISTING), w.take(_CATEGORY)),
        lambda x: (x.name, x.category),
        declares={"name": "class"},
    ),
    Word(
        "series",
        "NAME CLASS EXPIRY call|put STRIKE",
        "Lists a series, which starts closed.",
        c.ListSeries,
        _series,
        lambda x: (x.name, x.option_class, x.expiry, x.right, s.strike_text(x.strike)),
        {"option_class": s.CLASS.names},
        {"name": "series"},
    ),
    Word(
        "strategy",
        "NAME +1 SERIES -1 SERIES...",
        "Defines a strategy. Buying it buys the + legs. A stock leg names the class.",
        c.DefineStrategy,
        _strategy,
        lambda x: (x.name, *(f"{leg.ratio:+d} {leg.name}" for leg in x.legs)),
        declares={"name": "strategy"},
        mentions=lambda x: ((leg.name, s.LISTED.names) for leg in x.legs),
    ),
    Word(
        "member",
        "NAME eam | NAME pmm|cmm CLASS...",
        "Adds a broker, or a market maker with the classes that it is appointed to.",
        c.AddMember,
        _member,
        lambda x: (x.name, x.role, *x.classes),
        {"classes": s.CLASS.names},
        {"name": "member"},
    ),
    Word(
        "set",
        "SCOPE PARAMETER VALUE",
        "Sets a parameter for all, a category, a class or a series. The narrowest setting wins.",
        c.SetParameter,
        lambda w: c.SetParameter(w.take(_SCOPE), *_setting(w)),
        lambda x: (x.scope, x.name, PARAMETERS[x.name].show(x.value)),
        mentions=_scope,
        when=lambda x: x.value is not None,
    ),
    Word(
        "unset",
        "SCOPE PARAMETER",
        "Removes a setting, so that a wider one or the default applies.",
        c.SetParameter,
        lambda w: c.SetParameter(w.take(_SCOPE), w.take(_PARAMETER).name, None),
        lambda x: (x.scope, x.name),
        mentions=_scope,
    ),
    Word(
        "default",
        "CATEGORY PARAMETER VALUE",
        "Pins a default, below every setting, so that a later version plays the file the same way.",
        c.SetDefault,
        lambda w: c.SetDefault(w.take(_CATEGORY), *_setting(w)),
        lambda x: (x.category, x.name, PARAMETERS[x.name].show(x.value)),
    ),
    Word(
        "date",
        "YYYY-MM-DD",
        "Sets the trading date. A later one closes every class and starts that day at 09:30.",
        c.SetDate,
        lambda w: c.SetDate(w.take(s.DATE)),
        lambda x: (x.date,),
    ),
)
