"""What staff have set, and which setting applies where."""

from dataclasses import dataclass, field

from msgspec import convert

from exchange.model.parameters import PARAMETERS, Values
from exchange.model.terms import Category


@dataclass(slots=True, eq=False)
class Settings:
    explicit: dict[tuple[str, str], int] = field(default_factory=dict)  # by scope and name
    defaults: dict[tuple[Category, str], int] = field(default_factory=dict)

    def in_force(
        self, name: str, category: Category, option_class: str = "", series: str = ""
    ) -> tuple[int, str]:
        """The value, and the scope that it comes from or "default"."""
        for scope in (series, option_class, category, "all"):
            if (scope, name) in self.explicit:
                return self.explicit[scope, name], scope
        return self.defaults.get((category, name), PARAMETERS[name].defaults[category]), "default"

    def values(self, category: Category, option_class: str, series: str) -> Values:
        found = {
            name: self.in_force(name, category, option_class, series)[0] for name in PARAMETERS
        }
        return convert(found, Values)
