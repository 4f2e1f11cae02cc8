"""Finding rules by number or by words."""

import re
from functools import cache

from exchange.model.catalogue import FILING_FACTS, GLOSSARY, RULES, TOPICS, Rule
from exchange.model.parameters import PARAMETERS

_OPTIONS_3 = re.compile(r"options\s*3,?\s*(?:section|§)?\s*")
_FILLER = {"rule", "rules", "the", "a", "an", "of", "what", "is"}


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text.casefold())


@cache
def _index() -> dict[str, tuple[list[str], list[str]]]:
    """For each rule, the words that name it and all the words about it."""
    index = {}
    for topic, rules in TOPICS.items():
        for rule in rules:
            names = [rule.title]
            names += [
                f"{key} {term.name}" for key, term in GLOSSARY.items() if term.rule == rule.id
            ]
            names += [f"{p.name} {p.title}" for p in PARAMETERS.values() if p.rule == rule.id]
            text = [topic, *names, *(statement.text for statement in rule.statements)]
            text += [before.text for before in rule.before]
            text += [FILING_FACTS[source.filing].name for source in rule.sources]
            index[rule.id] = (_words(" ".join(names)), _words(" ".join(text)))
    return index


def _has_all(wanted: list[str], words: list[str]) -> bool:
    return all(any(word.startswith(stem) for word in words) for stem in wanted)


def search(query: str) -> list[Rule]:
    """The matching rules: by number first, then by former number, then by name or text."""
    wanted = [
        word for word in _words(_OPTIONS_3.sub("o3.", query.casefold())) if word not in _FILLER
    ]
    if not wanted:
        return []
    # Nobody need type a number's brackets: 714b1 finds 714(b)(1).
    number = "".join(wanted)
    stems = [word.removesuffix("s") if len(word) > 3 else word for word in dict.fromkeys(wanted)]
    ids = [key for key in RULES if "".join(_words(key)).startswith(number)]
    renumbered = [(rule.id, rule.formerly.number) for rule in RULES.values() if rule.formerly]
    ids += [key for key, old in renumbered if "".join(_words(old)).startswith(number)]
    ids += [key for key, (names, _) in _index().items() if _has_all(stems, names)]
    ids += [key for key, (_, text) in _index().items() if _has_all(stems, text)]
    return [RULES[key] for key in dict.fromkeys(ids)]
