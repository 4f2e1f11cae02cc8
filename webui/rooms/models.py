"""Rooms, and the seats that people have in them."""

import secrets
from typing import Any, Final, Literal

from django.contrib.auth.models import User
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse

SeatRole = Literal["observer", "trainee", "instructor"]
RoomKind = Literal["shared", "practice", "scratch"]
# Each role may do all that those before it may.
ROLES: Final[tuple[SeatRole, ...]] = ("observer", "trainee", "instructor")
MOODS: Final = ("off", "calm", "busy", "volatile")
SLOWEST, FASTEST = 0.01, 10.0
# The names of members that are made for trainees.
MADE_MEMBER: Final = r"T\d+"

# No vowels, so no words; and no digit that looks like a letter on a projector.
_CODE_LETTERS: Final = "BCDFGHJKMNPQRTVWX34679"


def new_id() -> str:
    return "".join(secrets.choice(_CODE_LETTERS) for _ in range(10)).lower()


def new_code() -> str:
    return "".join(secrets.choice(_CODE_LETTERS) for _ in range(6))


def new_seed() -> int:
    return secrets.randbits(31)


def at_least(role: str, needed: SeatRole) -> bool:
    """Whether `role` may do everything that `needed` may."""
    return role in ROLES[ROLES.index(needed) :]


def _choices(*names: str) -> list[tuple[str, str]]:
    return [(name, name) for name in names]


class Room(models.Model):
    """One market with its own journal, and the settings that its instructor controls."""

    id = models.SlugField(primary_key=True, max_length=16, default=new_id, editable=False)
    name = models.CharField(max_length=100)
    kind = models.CharField(
        max_length=10, choices=_choices("shared", "practice", "scratch"), default="shared"
    )
    owner = models.ForeignKey(User, models.CASCADE, related_name="rooms")
    code = models.CharField("join code", max_length=12, unique=True, default=new_code)
    before = models.JSONField("filings not yet in force", default=list, editable=False)
    xray = models.BooleanField("X-ray for everyone", default=True)
    follow = models.CharField("series that everyone follows", max_length=100, blank=True)
    preview = models.BooleanField("tickets preview orders", default=True)
    mood = models.CharField("bots", max_length=10, choices=_choices(*MOODS), default="off")
    paused = models.BooleanField(default=False)
    speed = models.FloatField(
        default=1.0, validators=[MinValueValidator(SLOWEST), MaxValueValidator(FASTEST)]
    )
    slow = models.BooleanField("slow for auctions", default=True)
    archived = models.BooleanField(default=False)
    start = models.PositiveIntegerField("commands that it was made with", default=0, editable=False)
    # What its commands and snapshot are stored under: its id at first. A reset exchanges it with
    # the archive's, so that no row has to move.
    journal = models.CharField(max_length=16, unique=True, editable=False)
    resets = models.PositiveIntegerField(default=0, editable=False)
    seed = models.PositiveIntegerField("bots’ seed", default=new_seed, db_default=0, editable=False)
    branched_from = models.ForeignKey(
        "self", models.SET_NULL, null=True, editable=False, related_name="+"
    )
    # The room that its class was brought to.
    moved_to = models.ForeignKey(
        "self", models.SET_NULL, null=True, editable=False, related_name="+"
    )
    created = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name

    def save(self, **options: Any) -> None:
        self.journal = self.journal or self.id
        super().save(**options)

    def get_absolute_url(self) -> str:
        return reverse("floor:floor", args=[self.id])

    def replace_code(self) -> None:
        self.code = new_code()
        self.save(update_fields=["code"])


class Seat(models.Model):
    """A user's place in a room: their role, and the member that they trade as."""

    room = models.ForeignKey(Room, models.CASCADE, related_name="seats")
    user = models.ForeignKey(User, models.CASCADE, related_name="seats")
    role = models.CharField(max_length=10, choices=_choices(*ROLES))
    member = models.CharField(max_length=100, blank=True)
    name = models.CharField(max_length=100)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["room", "user"], name="one_seat_each")]

    def __str__(self) -> str:
        return f"{self.name} ({self.role})"

    @property
    def instructs(self) -> bool:
        return self.role == "instructor"

    @property
    def xray(self) -> bool:
        return self.instructs or self.room.xray


class StartLink(models.Model):
    """The sign-in link printed when the server last started. Only its digest is kept."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    digest = models.CharField(max_length=64)

    def __str__(self) -> str:
        return f"link for {self.user}"
