"""Parses one side of a comparison as it is typed: `before protections atr=0.05`."""

import re

from exchange.compare import Variant
from exchange.model.commands import SetRules
from exchange.model.parameters import PARAMETERS
from exchange.scenario.grammar import ScenarioError, choice
from exchange.scenario.language import parse
from exchange.scenario.text import TextError
from exchange.scenario.words.market import parameter_value


def read_variant(text: str) -> Variant:
    words = re.sub(r"\s*=\s*", "=", text).split()
    settings = {}
    for name, _, value in (word.partition("=") for word in words if "=" in word):
        parameter = choice("a parameter", PARAMETERS).read(name)
        if parameter.name in settings:
            raise TextError(f"{parameter.name} is given twice")
        settings[parameter.name] = parameter_value(parameter).read(value)
    filings = " ".join(word for word in words if "=" not in word)
    try:
        rules = parse(f"rules {filings}") if filings else None
    except ScenarioError as error:
        raise TextError(error.cause) from None
    return Variant(rules.before if isinstance(rules, SetRules) else None, settings)
