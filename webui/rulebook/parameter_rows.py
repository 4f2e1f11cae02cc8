"""The parameter table in words, for the rule pages and the manual."""

from typing import Final, NamedTuple

from exchange.model.parameters import PARAMETERS, Parameter
from exchange.model.terms import Basis

# The rules whose parameters are not just those that cite it.
_PARAMETERS_OF_RULE: Final = {
    "714(b)(1)": ("atr", "atr-postings", "price-levels"),
    "714(b)(1)(ii)": ("atr", "atr-postings"),
    "716(c)": ("block-period",),
    "716(d)": ("facilitation-period",),
    "716(e)": ("solicit-period",),
    "723(a)": ("pim-period",),
    "803(c)(1)": ("price-levels",),
    "O3.7(k)(2)(iii)": ("complex-limit-amount", "complex-limit-percent"),
    "O3.7(k)(4)(v)": ("complex-limit-amount", "complex-limit-percent"),
}


class ParameterFacts(NamedTuple):
    """One parameter's default, range and rule, as text."""

    name: str
    title: str
    default: str
    basis: Basis
    allowed: str
    narrowest: str
    rule: str


def rows() -> list[ParameterFacts]:
    return [
        ParameterFacts(
            parameter.name,
            parameter.title,
            _default(parameter),
            parameter.basis,
            _allowed(parameter),
            "series" if parameter.per_series else "class",
            parameter.rule,
        )
        for parameter in PARAMETERS.values()
    ]


def rows_for(rule_id: str) -> list[ParameterFacts]:
    """The parameters to list on a rule's page."""
    if rule_id in _PARAMETERS_OF_RULE:
        return [row for row in rows() if row.name in _PARAMETERS_OF_RULE[rule_id]]
    return [row for row in rows() if row.rule == rule_id]


def _value(parameter: Parameter, value: int) -> str:
    return parameter.show(value) + {"percent": "%", "dollars": " dollars"}.get(parameter.unit, "")


def _default(parameter: Parameter) -> str:
    values = {category: _value(parameter, value) for category, value in parameter.defaults.items()}
    if len(set(values.values())) == 1:
        return values["penny"]
    return ", ".join(f"{value} {category}" for category, value in values.items())


def _allowed(parameter: Parameter) -> str:
    if parameter.words:
        return "on or off" if parameter.unit == "switch" else " or ".join(parameter.words)
    low = parameter.show(parameter.low)
    if parameter.high is None:
        return f"from {low}"
    return f"{low} to {_value(parameter, parameter.high)}"
