"""How far a "Show me" has got in its scratch room."""

from django.db import models

from webui.rooms.models import Room


class Showing(models.Model):
    room = models.OneToOneField(Room, models.CASCADE, primary_key=True)
    example = models.SlugField(max_length=100)
    played = models.PositiveSmallIntegerField("steps played", default=1)
    strayed = models.BooleanField("the last step's outcome was not the expected one", default=False)

    def __str__(self) -> str:
        return self.example
