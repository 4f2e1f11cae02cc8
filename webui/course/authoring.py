"""An instructor's own lessons: written, uploaded or adapted from the course."""

from collections.abc import Iterator
from random import Random
from typing import Any, Final

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from exchange import budget
from exchange.scenario.console import help_for
from exchange.scenario.grammar import ScenarioError
from exchange.scenario.lesson_lines import MEASURES
from exchange.scenario.tasks.alterations import Alteration, loopholes
from exchange.scenario.text import lines
from exchange.scenario.words.lessons import PANELS, STAFF_PANELS
from webui import limits
from webui.base.fields import TextFileField
from webui.course import library, player
from webui.course.lesson import Lesson, Step
from webui.course.models import Attempt, OwnLesson, Progress
from webui.course.parser import read_lesson
from webui.course.variation import afresh
from webui.errors import Forbidden, Gone
from webui.rooms.access import current_user
from webui.runtime.turns import taking_turns

_LONGEST_ALTERED: Final = 6
_MOST_LISTED: Final = 5
STARTER: Final = """\
lesson Customers go first
about Who trades first when two sellers ask the same price.
setup standard

step Two sellers
say A market maker offers 20 at 1.10. A Priority Customer joins it with 5.
look ladder C50
quote MM1 C50 20@1.00 20@1.10
order s1 BRK2 sell 5 C50 1.10 customer

step Who gets what?
predict A buyer takes 8 at 1.10. How many does MM1 sell?
order b1 BRK buy 8 C50 1.10
answer filled MM1:C50 is 3
explain The customer came later but trades first [713.01(a)], which leaves 3.

step Your turn
look ticket C50
task Buy all that is left at 1.10, and no more.
order m1 BRK buy 17 C50 1.10
goal You bought all that was left | fills m1 17@1.10
goal Nothing of your order waits | open m1 is 0
allow capacity price+
also
order m1 BRK buy 50 C50 1.10 ioc
mistake The customer has been filled, so only MM1 is left.
order m1 BRK buy 20 C50 1.10
hint Read the size beside 1.10 in the ladder.

takeaway At one price, a Priority Customer trades first.
"""


class LessonForm(forms.Form):
    source = forms.CharField(
        label="The lesson",
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 26, "class": "mono", "spellcheck": "false"}),
    )
    upload = TextFileField(label="Or replace it with a file", required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fault_line = 0

    def clean(self) -> None:
        if self.errors:
            return
        text = self.cleaned_data["upload"] or self.cleaned_data["source"]
        # A browser forgets the file, so an error must show its text.
        self.data = {"source": text}
        try:
            # Only saving has a budget, so that a lesson that is already stored always opens.
            with taking_turns(), budget.limited(limits.SUBMISSION_STEPS):
                self.lesson = read_lesson("\n".join(lines(text)))
        except ScenarioError as error:
            self.fault_line = error.line
            self.add_error("source", f"{str(error)[0].upper()}{str(error)[1:]}")


def _require_author(request: HttpRequest) -> User:
    user = current_user(request)
    if not user.is_staff:
        raise Forbidden("It takes an instructor’s account to write lessons, or see their answers.")
    return user


def _own(user: User, number: int) -> OwnLesson:
    if (found := user.lessons.filter(pk=number).first()) is None:
        raise Gone("You have written no such lesson.")
    return found


@login_required
@require_http_methods(["GET", "POST"])
def edit(request: HttpRequest, number: int | None = None) -> HttpResponse:
    """The lesson editor, for a new lesson or one of the user's own."""
    user = _require_author(request)
    own = OwnLesson(author=user, source=STARTER) if number is None else _own(user, number)
    if request.method != "POST":
        model = request.GET.get("from")
        form = LessonForm(
            initial={"source": library.source_of(user, model) if model else own.source}
        )
        return _editor(request, form, own)
    form = LessonForm(request.POST, request.FILES)
    if form.is_valid() and not own.pk and user.lessons.count() >= limits.LESSONS_PER_PERSON:
        form.add_error(None, f"You have {limits.LESSONS_PER_PERSON} lessons. Delete one first.")
    if form.errors:
        return _editor(request, form, own)
    own.title, own.source = form.lesson.title, form.lesson.source
    own.save()
    if "try" in request.POST:
        return redirect(player.begin(user, own.key, form.lesson, again=True).room)
    messages.success(request, "Saved. The engine agrees with it, and your classes can take it.")
    return redirect("course:edit", own.pk)


def _editor(request: HttpRequest, form: LessonForm, own: OwnLesson) -> HttpResponse:
    context = {
        "form": form,
        "own": own,
        "words": [each for each in help_for(in_a_file=True) if each.group == "Lessons"],
        "panels": (*PANELS, *STAFF_PANELS),
        "measures": MEASURES,
    }
    if own.pk and not form.is_bound:
        try:
            with taking_turns():
                context["questions"] = list(_checked_questions(read_lesson(own.source)))
        except ScenarioError as error:
            context["drift"], form.fault_line = str(error), error.line
    return render(request, "course/editor.html", context)


def _checked_questions(lesson: Lesson) -> Iterator[tuple[Step, list[Alteration], bool]]:
    """Each question, the altered solutions that pass, and whether its `vary` comes to nothing."""
    for number, step in enumerate(lesson.steps):
        if question := step.question:
            task = question.task
            quick = task and len(task.solution) <= _LONGEST_ALTERED
            passing = loopholes(lesson.before(number), task, step.member) if task and quick else []
            stuck = bool(step.varies) and not afresh(lesson, number, Random(0))
            yield step, passing[:_MOST_LISTED], stuck


@login_required
@require_POST
def delete(request: HttpRequest, number: int) -> HttpResponse:
    own = _own(_require_author(request), number)
    Attempt.objects.filter(lesson=own.key).delete()
    Progress.objects.filter(lesson=own.key).delete()
    own.delete()
    messages.success(request, f"“{own}” has been deleted.")
    return redirect("course:index")


@login_required
@require_safe
def download(request: HttpRequest, key: str) -> HttpResponse:
    source = library.source_of(_require_author(request), key)
    headers = {"Content-Disposition": f'attachment; filename="{key}.scn"'}
    return HttpResponse(source, "text/plain; charset=utf-8", headers=headers)
