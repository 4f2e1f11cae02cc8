"""The scenarios that people save."""

from django.contrib.auth.models import User
from django.db import models
from django.urls import reverse


class SavedScenario(models.Model):
    owner = models.ForeignKey(User, models.CASCADE, related_name="scenarios")
    name = models.CharField(max_length=100)
    text = models.TextField()
    saved = models.DateTimeField(auto_now=True)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("workbench:saved", args=[self.pk])
