"""A parameter as it stands at one scope: the value in force, and where that comes from."""

import re
from collections.abc import Collection, Iterator
from typing import Final, NamedTuple

from exchange.model.catalogue import FILING_FACTS
from exchange.model.parameters import PARAMETERS, Parameter
from exchange.model.reasons import Reason
from exchange.model.terms import CATEGORIES, Category, Filing
from exchange.state.market import Market
from webui.rulebook import parameter_rows

# The filing that brought a parameter in. A room from before it has no use for the parameter.
_INTRODUCED_BY: Final[dict[str, Filing]] = {
    "atr": "protections",
    "atr-postings": "protections",
    "atr-posting-period": "protections",
    "market-spread": "protections",
    "route-max-value": "routing",
}
_FACTS: Final = {row.name: row for row in parameter_rows.rows()}
UNITS: Final = {"duration": "ms", "percent": "%"}
_SUFFIXES: Final = {"percent": "%", "dollars": " dollars"}


class Scope(NamedTuple):
    """What a setting applies to: all classes, a category, a class or a series."""

    name: str
    kind: str  # all, category, class or series
    category: Category | None = None
    option_class: str = ""
    series: str = ""

    @property
    def label(self) -> str:
        if self.kind == "all":
            return "all classes"
        return f"{self.name} classes" if self.kind == "category" else self.name

    def covers(self, other: "Scope") -> bool:
        return self.kind == "all" or self.name in (other.category, other.option_class)


ALL: Final = Scope("all", "all")


class Setting(NamedTuple):
    """A parameter's value at one scope, ready for `parameters/cells.html`."""

    name: str
    title: str
    words: tuple[str, ...]  # the choices of a parameter that is not a number
    scope: str
    label: str
    values: tuple[tuple[str, str], ...]  # each with its category, where categories differ
    source: str
    set_here: bool
    by_class: bool  # a series cannot have a setting of its own
    settable: bool
    unit: str  # of a bare number that is typed


def scope_named(market: Market, name: str) -> Scope:
    """The scope with this name, or all classes if the market has none."""
    if name in CATEGORIES:
        return Scope(name, "category", name)
    if option_class := market.classes.get(name):
        return Scope(name, "class", option_class.category, name)
    if book := market.books.get(name):
        return Scope(name, "series", book.option_class.category, book.option_class.name, name)
    return ALL


def missing_filing(name: str, before: Collection[str]) -> str:
    """The name of the filing that introduced the parameter, if this room predates it."""
    return FILING_FACTS[_INTRODUCED_BY[name]].name if _INTRODUCED_BY.get(name, "") in before else ""


def facts(name: str, before: Collection[str]) -> parameter_rows.ParameterFacts:
    """A parameter's rule, range and default. Price levels changed rule with SR-ISE-2017-03."""
    if name == "price-levels" and "protections" in before:
        return _FACTS[name]._replace(rule=Reason.PRICE_LEVELS.rule)
    return _FACTS[name]


def value_text(parameter: Parameter, value: int) -> str:
    return parameter.show(value) + _SUFFIXES.get(parameter.unit, "")


def with_title(sentence: str, name: str) -> str:
    """A sentence about a parameter, with the screen's label in place of the language's name."""
    whole_name = rf"(?<![\w-])(?:{name}|{name.capitalize()})(?![\w-])"
    return re.sub(whole_name, PARAMETERS[name].title, sentence, count=1)


def setting(market: Market, parameter: Parameter, scope: Scope, *, editable: bool) -> Setting:
    name, settings = parameter.name, market.settings
    if scope.category:
        value, source = settings.in_force(name, scope.category, scope.option_class, scope.series)
        values = {"": value}
    elif ("all", name) in settings.explicit:
        values, source = {"": settings.explicit["all", name]}, "all"
    else:
        values = {c: settings.defaults.get((c, name), parameter.defaults[c]) for c in CATEGORIES}
        values, source = (
            {"": values["penny"]} if len({*values.values()}) == 1 else values,
            "default",
        )
    by_class = scope.kind == "series" and not parameter.per_series
    return Setting(
        name,
        parameter.title,
        parameter.words,
        scope.name,
        scope.label,
        tuple((value_text(parameter, value), category) for category, value in values.items()),
        "" if source == "default" else scope_named(market, source).label,
        source == scope.name,
        by_class,
        editable and not by_class,
        UNITS.get(parameter.unit, ""),
    )


def overrides(market: Market, parameter: Parameter, scope: Scope) -> Iterator[tuple[Scope, str]]:
    """The narrower scopes whose settings override this one's, with their values."""
    for (name, of), value in market.settings.explicit.items():
        if of == parameter.name and name != scope.name:
            inner = scope_named(market, name)
            if scope.covers(inner):
                yield inner, value_text(parameter, value)
