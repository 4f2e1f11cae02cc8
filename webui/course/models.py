"""Instructors' own lessons, the lesson that a room is playing, and how each person has done."""

from django.contrib.auth.models import User
from django.db import models

from webui.rooms.models import Room, new_id


class OwnLesson(models.Model):
    author = models.ForeignKey(User, models.CASCADE, related_name="lessons")
    title = models.CharField(max_length=100)
    source = models.TextField()

    def __str__(self) -> str:
        return self.title

    @property
    def key(self) -> str:
        return f"own-{self.pk}"


class Run(models.Model):
    """A lesson, or a drill's round, on the floor of a scratch room."""

    room = models.OneToOneField(Room, models.CASCADE, primary_key=True, related_name="+")
    lesson = models.SlugField(max_length=100)
    # A copy, so that editing a lesson does not disturb someone in the middle of it.
    source = models.TextField()
    step = models.PositiveSmallIntegerField(default=0)
    marking = models.JSONField("how this step's question was marked", null=True)
    turn = models.PositiveIntegerField("counts moves, so that none is made twice", default=0)
    missed = models.BooleanField("this step's question has had a miss", default=False)
    origin = models.SlugField("the lesson of a question in review", max_length=100, blank=True)

    def __str__(self) -> str:
        return self.lesson


class Progress(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    lesson = models.SlugField(max_length=100)
    title = models.CharField(max_length=100)
    step = models.PositiveSmallIntegerField(default=0)
    step_id = models.CharField("empty once it is over", max_length=100, blank=True)
    steps = models.PositiveSmallIntegerField()
    finished = models.DateTimeField(null=True)
    touched = models.DateTimeField(auto_now=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "lesson"], name="one_progress_each")]

    def __str__(self) -> str:
        return f"{self.user} in {self.lesson}"


class Attempt(models.Model):
    """The first try at a question, each time that it is put."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    lesson = models.SlugField(max_length=100)
    question = models.CharField("the step's id", max_length=100)
    given = models.TextField(blank=True)
    right = models.BooleanField()
    in_review = models.BooleanField(default=False)
    at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"{self.user} on {self.question}"


class Sitting(models.Model):
    """One try at a path's assessment. It holds its own questions, and so outlives the lessons."""

    id = models.SlugField(primary_key=True, max_length=16, default=new_id, editable=False)
    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    name = models.CharField("on the record", max_length=100)
    path = models.SlugField()
    paper = models.JSONField()
    answers = models.JSONField(default=list)
    answered = models.PositiveSmallIntegerField(default=0)
    score = models.PositiveSmallIntegerField(default=0)
    out_of = models.PositiveSmallIntegerField()
    pass_mark = models.PositiveSmallIntegerField()
    started = models.DateTimeField(auto_now_add=True)
    finished = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["user", "path"], condition=models.Q(finished=None), name="one_open_sitting"
            )
        ]

    def __str__(self) -> str:
        return f"{self.name} in {self.path}"

    @property
    def passed(self) -> bool:
        return self.finished is not None and self.score >= self.pass_mark
