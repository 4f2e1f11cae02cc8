"""The shipped comparisons: one for each behaviour that a filing changed, and some of parameters."""

from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from exchange.compare import Comparison, Variant, compare
from exchange.model.catalogue import RULES
from exchange.model.terms import FILINGS
from webui.base.narrated import Narrated, narrated_files
from webui.compare.reading import read_variant


@dataclass(frozen=True)
class Ready:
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


def _ready(file: Narrated) -> Ready:
    tags = file.tags
    filing = tags.get("filing", "")
    if filing:
        # The rulebook just before and just after it, so that both sides really stood.
        place = FILINGS.index(filing)
        variants = Variant(FILINGS[place:]), Variant(FILINGS[place + 1 :])
    else:
        variants = read_variant(tags["left"]), read_variant(tags["right"])
    texts = (file.title, tags["finding"], tags.get("assumed", ""))
    return Ready(file.slug, *texts, filing, tags["rules"].split(), variants, file.body)


@cache
def comparisons() -> dict[str, Ready]:
    """In the order of the rulebook."""
    found = map(_ready, narrated_files(Path(__file__).with_name("comparisons")))
    order = list(RULES)
    return {each.slug: each for each in sorted(found, key=lambda x: order.index(x.rules[0]))}
