"""The shipped comparisons: one for each behaviour that a filing changed, and some of parameters."""

from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from exchange.compare import Comparison, Variant, compare
from exchange.model.catalogue import RULES
from exchange.model.terms import FILINGS
from webui.base.narrated import NarratedScenario, narrated_files
from webui.compare.parser import read_variant


@dataclass(frozen=True)
class ReadyComparison:
    slug: str
    title: str
    finding: str
    assumed: str  # how far the finding rests on the sandbox's own choices
    filing: str  # empty where parameters are compared
    rules: list[str]
    variants: tuple[Variant, Variant]
    text: str

    @cached_property
    def result(self) -> Comparison:
        return compare(self.text, *self.variants)


def _ready(file: NarratedScenario) -> ReadyComparison:
    tags = file.tags
    filing = tags.get("filing", "")
    if filing:
        # The rulebook just before and just after the filing, so that both were once in force.
        position = FILINGS.index(filing)
        variants = Variant(FILINGS[position:]), Variant(FILINGS[position + 1 :])
    else:
        variants = read_variant(tags["left"]), read_variant(tags["right"])
    texts = (file.title, tags["finding"], tags.get("assumed", ""))
    return ReadyComparison(file.slug, *texts, filing, tags["rules"].split(), variants, file.body)


@cache
def comparisons() -> dict[str, ReadyComparison]:
    """The shipped comparisons by slug, in the order of the rulebook."""
    found = map(_ready, narrated_files(Path(__file__).with_name("comparisons")))
    order = list(RULES)
    return {each.slug: each for each in sorted(found, key=lambda x: order.index(x.rules[0]))}
