"""Instructors' own lessons, the lesson that a room is playing, and how each person has done."""

from django.contrib.auth.models import User
from django.db import models

from webui.rooms.models import Room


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

    def __str__(self) -> str:
        return self.lesson


class Progress(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    lesson = models.SlugField(max_length=100)
    title = models.CharField(max_length=100)
    step = models.PositiveSmallIntegerField(default=0)
    steps = models.PositiveSmallIntegerField()
    finished = models.DateTimeField(null=True)
    touched = models.DateTimeField(auto_now=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "lesson"], name="one_progress_each")]

    def __str__(self) -> str:
        return f"{self.user} in {self.lesson}"


class Attempt(models.Model):
    """The first answer to a lesson's question, or any answer in a drill."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    lesson = models.SlugField(max_length=100)
    question = models.CharField("the step's heading", max_length=100)
    given = models.TextField(blank=True)
    right = models.BooleanField()
    at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"{self.user} on {self.question}"
