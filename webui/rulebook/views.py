"""The rulebook's pages, all made from the catalogue."""

import re

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.views.decorators.http import require_safe

from exchange.explain.wording import count
from exchange.model.catalogue import FILING_FACTS, GLOSSARY, LEFT_OUT, RULES, TOPICS, filing_name
from webui.compare import ready
from webui.rulebook import parameter_rows
from webui.rulebook.search import search
from webui.rulebook.show_me import examples_of


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    query = request.GET.get("q", "").strip()[:200]
    groups = list(TOPICS.items())
    if query:
        found = search(query)
        groups = [(f"{count(len(found), 'rule')} for “{query}”", tuple(found))]
    context = {"query": query, "topics": list(TOPICS), "groups": groups}
    return render(request, "rulebook/index.html", context)


@require_safe
def rule(request: HttpRequest, rule_id: str) -> HttpResponse:
    found = RULES.get(rule_id)
    if found is None:
        return redirect(f"{reverse('rulebook:index')}?{urlencode({'q': rule_id})}")
    context: dict[str, object] = {
        "rule": found,
        "ended_by": found.ended_by and filing_name(found.ended_by),
        "sources": [(FILING_FACTS[filing], paragraph) for filing, paragraph in found.sources],
        "examples": examples_of(rule_id),
    }
    if "brief" in request.GET:
        return render(request, "rulebook/brief.html", context)
    topic = next(topic for topic, rules in TOPICS.items() if found in rules)
    context |= {
        "topic": topic,
        "neighbours": TOPICS[topic],
        "citation": _citation(rule_id),
        "parameters": parameter_rows.rows_for(rule_id),
        "comparisons": [each for each in ready.comparisons().values() if rule_id in each.rules],
    }
    return render(request, "rulebook/rule.html", context)


@require_safe
def assumptions(request: HttpRequest) -> HttpResponse:
    topics = [(topic, [r for r in rules if r.assumptions]) for topic, rules in TOPICS.items()]
    context = {
        "topics": [(topic, rules) for topic, rules in topics if rules],
        "parameters": [row for row in parameter_rows.rows() if row.basis == "A"],
        "duties": [each for each in RULES.values() if not each.simulated],
        "left_out": LEFT_OUT.items(),
    }
    return render(request, "rulebook/assumptions.html", context)


@require_safe
def filings(request: HttpRequest) -> HttpResponse:
    listed = [
        {
            "facts": facts,
            "rules": [r.id for r in RULES.values() if any(s.filing == name for s in r.sources)],
            "comparisons": [each for each in ready.comparisons().values() if each.filing == name],
        }
        for name, facts in FILING_FACTS.items()
    ]
    return render(request, "rulebook/filings.html", {"filings": listed})


@require_safe
def glossary(request: HttpRequest) -> HttpResponse:
    return render(request, "rulebook/glossary.html", {"terms": GLOSSARY.items()})


def _citation(rule_id: str) -> str:
    """A rule's id as the exchange's rulebook spells it."""
    if rule_id.startswith("O3."):
        return f"Options 3, Section {rule_id.removeprefix('O3.')}"
    if parts := re.fullmatch(r"(\d+)(\..+)", rule_id):
        return f"Supplementary Material {parts[2]} to Rule {parts[1]}"
    return f"Rule {rule_id}"
