"""Each answer to a what-if, as functions that a job's process can run."""

import io
import zipfile
from typing import Final, NamedTuple

from django.template.loader import render_to_string
from msgspec.structs import replace

from exchange.model.clock import time_of_day
from exchange.model.parameters import PARAMETERS
from exchange.scenario.recording import Progress
from exchange.walkthrough import Past, Step, Walkthrough, walk
from exchange.whatif.axes import read_range
from exchange.whatif.changes import UNCHANGED, Change, described, headline, in_force, overruled
from exchange.whatif.moment import Moment, WhatIfError
from exchange.whatif.outcome import Outcome
from exchange.whatif.replay import recorded
from exchange.whatif.scenarios import ScenarioWriter
from exchange.whatif.sides import both_sides
from exchange.whatif.sweep import Reach, Sweep, sweep
from webui.base import take_home
from webui.walkthrough import pages
from webui.whatif.cases import Case
from webui.whatif.chart import chart
from webui.whatif.forms import Question

Context = dict[str, object]
# A longer past would take seconds to write out, and most of a saved page's megabyte.
_MOST_CARRIED: Final = 10_000


class Side(NamedTuple):
    title: str
    outcome: Outcome
    walk: Walkthrough
    steps: list[tuple[Step, bool]]  # each with whether the other side has none like it

    @property
    def parting(self) -> Step:
        """The first step that differs, or else the last of all."""
        return next((step for step, differs in self.steps if differs), self.steps[-1][0])


class Opening(NamedTuple):
    """What the page needs before its sweep."""

    headline: str
    in_force: dict[str, str]
    sides: str


def opening(progress: Progress, case: Case, question: Question, links: Context) -> Opening:
    moment = case.narrow_moment(question.depth)
    context = _sides(progress, case, moment, question) | links
    values = {name: each.show(in_force(moment, name)) for name, each in PARAMETERS.items()}
    return Opening(headline(moment), values, render_to_string("whatif/sides.html", context))


def sweep_html(progress: Progress, case: Case, question: Question, links: Context) -> str:
    moment = case.narrow_moment(question.depth)
    return render_to_string("whatif/sweep.html", _sweep(progress, case, moment, question) | links)


def variant_walk(progress: Progress, case: Case, question: Question) -> tuple[Walkthrough, str]:
    """The variant's walkthrough, and a note that says that it is one."""
    moment = case.narrow_moment(question.depth)
    sides = both_sides(moment, question.change, budget=question.depth.followed, progress=progress)
    note = f"What if: {described(moment, question.change) or 'Nothing is changed'}. "
    note += "Later commands are replayed as they were sent, and the bots do not react."
    if sides.cut_short and sides.would_be.open:
        note += f" {_how_far(case, sides.cut_short)}"
    return _walk(moment, question.change, question), note


def walk_file(progress: Progress, case: Case, question: Question) -> str:
    story, note = variant_walk(progress, case, question)
    return pages.file(story, scenario=_carried(progress, case, question), note=note)


def page_file(progress: Progress, case: Case, question: Question) -> str:
    moment = case.narrow_moment(question.depth)
    context = _sides(progress, case, moment, question) | _sweep(progress, case, moment, question)
    scenario = _carried(progress, case, question)
    return take_home.document(
        f"What if: {headline(moment)}",
        "whatif/file.html",
        context | {"headline": headline(moment), "carried": bool(scenario)},
        styles=("walkthrough/pictures.css", "whatif/whatif.css", "whatif/chart.css"),
        scripts=("whatif/chart.js",),
        scenario=scenario,
    )


def variant_scenario(progress: Progress, case: Case, question: Question) -> str:
    moment = case.whole_moment(question.depth)
    narrow = case.narrow_moment(question.depth)
    reach = both_sides(narrow, question.change, budget=question.depth.followed).cut_short
    return _writer(progress, case, moment).variant(
        question.change, until=reach.number if reach else None
    )


def boundary_scenarios(progress: Progress, case: Case, question: Question) -> bytes:
    found = swept(progress, case, case.narrow_moment(question.depth), question)
    if not found.boundaries:
        raise WhatIfError(f"{found.range} has no boundary, so there is nothing to save")
    writer, packed = _writer(progress, case, case.whole_moment(question.depth)), io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in writer.boundaries(question.change, found):
            archive.writestr(name, text)
    return packed.getvalue()


def swept(progress: Progress, case: Case, moment: Moment, question: Question) -> Sweep:
    span = read_range(moment, question.change, question.vary)
    budget = case.sweep_budget(question.depth)
    return sweep(moment, span, question.change, budget=budget, progress=progress)


def _sides(progress: Progress, case: Case, moment: Moment, question: Question) -> Context:
    change = question.change
    sides = both_sides(moment, change, budget=question.depth.followed, progress=progress)
    differences = described(moment, change)
    was = _walk(moment, UNCHANGED, question)
    would_be = _walk(moment, change, question) if differences else was

    def steps(own: Walkthrough, other: Walkthrough) -> list[tuple[Step, bool]]:
        theirs = {(step.label, step.summary) for step in other.steps}
        return [(step, (step.label, step.summary) not in theirs) for step in own.steps]

    cut_short = sides.cut_short
    return {
        "sides": sides,
        "pair": [
            Side("As it happened", sides.was, was, steps(was, would_be)),
            Side(differences or "Unchanged", sides.would_be, would_be, steps(would_be, was)),
        ],
        "overruled": overruled(moment, change),
        "changed": bool(differences),
        "alike": sides.was == sides.would_be,
        "later": case.last - case.seq,
        "sides_stop": _how_far(case, cut_short) if cut_short else "",
        "undecided": bool(cut_short and (sides.was.open or sides.would_be.open)),
        "settings": [
            (name, PARAMETERS[name].title, PARAMETERS[name].show(value), change.scope)
            for name, value in change.settings.items()
            if change.scope
        ],
    }


def _sweep(progress: Progress, case: Case, moment: Moment, question: Question) -> Context:
    found = swept(progress, case, moment, question)
    axis, said = found.range.axis, overruled(moment, question.change)
    trial = axis.applied(moment, question.change, found.range.values[0])
    return {
        "chart": chart(
            found, axis.current(moment, UNCHANGED), axis.current(moment, question.change)
        ),
        "out_of_reach": [each for each in overruled(moment, trial) if each not in said],
        "step": axis.show(found.range.step) if found.range.step else "",
        "held": described(moment, axis.released(moment, question.change)),
        "sweep_stop": _how_far(case, found.cut_short) if found.cut_short else "",
        "still_open": sum(bool(row.outcome.open) for row in found.rows),
    }


def _walk(moment: Moment, change: Change, question: Question) -> Walkthrough:
    start, history = recorded(moment, change, question.depth.followed)
    story = walk(Past.of(history, start=start), moment.order)
    # Steps that were left out are opened by a command's number, which a variant does not have.
    return replace(story, steps=tuple(replace(step, around=None) for step in story.steps))


def _how_far(case: Case, reach: Reach) -> str:
    return (
        f"The replay stops at command {reach.number:,} of {case.last:,}, "
        f"at {time_of_day(reach.at)}."
    )


def _writer(progress: Progress, case: Case, moment: Moment) -> ScenarioWriter:
    earlier = (sent.command for sent in case.commands(0, case.seq - 1))
    return ScenarioWriter(earlier, moment, progress)


def _carried(progress: Progress, case: Case, question: Question) -> str:
    return variant_scenario(progress, case, question) if case.seq <= _MOST_CARRIED else ""
