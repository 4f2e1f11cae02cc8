"""Progress held a step's number. It now holds its id too, which outlasts a reordering."""

from typing import Any

from django.db import migrations

from exchange.scenario.grammar import Cursor
from exchange.scenario.text import lines
from webui.course.migrations._released_steps import STEPS


def headings(source: str) -> list[str]:
    cursors = (Cursor(line) for line in lines(source))
    return [" ".join(each.text().split()) for each in cursors if each.skip("step")]


def name_the_steps(apps: Any, editor: Any) -> None:
    known = {key: list(steps) for key, steps in STEPS.items()}
    for own in apps.get_model("course", "OwnLesson").objects.all():
        known[f"own-{own.pk}"] = headings(own.source)
    rows = apps.get_model("course", "Progress").objects
    for progress in rows.all():
        steps = known.get(progress.lesson, [])
        if progress.step < len(steps) and progress.step < progress.steps:
            # `save` would change the time at which it was last touched.
            rows.filter(pk=progress.pk).update(step_id=steps[progress.step])
    runs = apps.get_model("course", "Run").objects
    for run in runs.all():
        if run.marking and not run.marking["right"]:
            runs.filter(pk=run.pk).update(missed=True)


class Migration(migrations.Migration):
    dependencies = [("course", "0002_review_and_assessments")]
    operations = [migrations.RunPython(name_the_steps, migrations.RunPython.noop)]
