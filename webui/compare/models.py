"""A comparison that someone made, kept so that its link goes on working."""

import secrets

from django.contrib.auth.models import User
from django.db import models
from django.urls import reverse
from msgspec import convert

from exchange.compare import Variant
from webui.rooms.models import Room


def new_key() -> str:
    return secrets.token_hex(8)


class SavedComparison(models.Model):
    id = models.SlugField(primary_key=True, max_length=16, default=new_key, editable=False)
    owner = models.ForeignKey(User, models.CASCADE, related_name="comparisons")
    title = models.CharField(max_length=120)
    # A room's history shows everything in it, so only those with X-ray there may read this.
    room = models.ForeignKey(Room, models.CASCADE, null=True, blank=True)
    scenario = models.TextField()
    sides = models.JSONField()
    result = models.BinaryField("the result as it was first worked out")
    format = models.PositiveSmallIntegerField(
        "the journal format of the engine that last checked it", default=1
    )
    contradiction = models.BinaryField("what that engine disagreed with", null=True)
    created = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("compare:saved", args=[self.id])

    @property
    def variants(self) -> tuple[Variant, Variant]:
        return convert(self.sides, tuple[Variant, Variant])
