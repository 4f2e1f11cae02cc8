"""Links that sign a person in or make them an instructor. The database alone reveals neither."""

import secrets
from datetime import timedelta
from typing import Final

from django.contrib.auth.models import User
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import constant_time_compare, salted_hmac

from webui.rooms.models import Room

INVITATION_LASTS: Final = timedelta(days=7)


def new_key() -> str:
    return secrets.token_hex(8)


class SignedLink(models.Model):
    """A link whose token is its key and a signature made with the server's secret."""

    key = models.CharField(primary_key=True, max_length=16, default=new_key, editable=False)

    class Meta:
        abstract = True

    @property
    def token(self) -> str:
        signature = salted_hmac(self._meta.label, self.key, algorithm="sha256").hexdigest()
        return f"{self.key}-{signature[:24]}"

    def has_token(self, token: str) -> bool:
        return constant_time_compare(token, self.token)


class PersonalLink(SignedLink):
    user = models.OneToOneField(User, models.CASCADE, related_name="+")

    def __str__(self) -> str:
        return f"personal link of {self.user}"

    def get_absolute_url(self) -> str:
        return reverse("classroom:come-back", args=[self.token])


class Invitation(SignedLink):
    """A single-use link that gives an instructor's account and a seat in a room."""

    room = models.ForeignKey(Room, models.CASCADE, related_name="invitations")
    sender = models.ForeignKey(User, models.CASCADE, related_name="+")
    created = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"invitation to {self.room}"

    def get_absolute_url(self) -> str:
        return reverse("classroom:invitation", args=[self.token])


def open_invitations() -> models.QuerySet[Invitation]:
    """The invitations that have not expired, and whose sender is still an instructor."""
    return Invitation.objects.filter(
        created__gt=timezone.now() - INVITATION_LASTS, sender__is_staff=True, sender__is_active=True
    )
