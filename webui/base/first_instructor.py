"""The account of whoever starts the sandbox. It has no password until they set one."""

import secrets

from django.contrib.auth.models import User
from django.db import transaction
from django.urls import reverse
from django.utils.crypto import salted_hmac

from webui.rooms.models import Seat, StartLink
from webui.runtime.web.lifecycle import seeded_room


def new_start_link() -> str:
    """The path of a new sign-in link. Earlier ones stop working."""
    user = User.objects.filter(is_superuser=True, is_active=True).order_by("pk").first()
    if user is None:
        taken = User.objects.filter(username="instructor").exists()
        name = f"instructor-{secrets.token_hex(2)}" if taken else "instructor"
        user = User.objects.create_superuser(name, first_name="Instructor")
    if home_seat(user) is None:
        seeded_room(user, "Trading floor")
    token = secrets.token_urlsafe(24)
    with transaction.atomic():
        StartLink.objects.all().delete()
        StartLink.objects.create(user=user, digest=_digest(token))
    return reverse("rooms:enter", args=[token])


def user_of(token: str) -> User | None:
    """The user that a start link's token signs in, or None if the token is not current."""
    link = StartLink.objects.filter(digest=_digest(token), user__is_active=True).first()
    return link.user if link else None


def home_seat(user: User) -> Seat | None:
    """The user's seat in their oldest shared room that is not archived."""
    seats = user.seats.filter(room__kind="shared", room__archived=False)
    return seats.select_related("room").order_by("room__created").first()


def _digest(token: str) -> str:
    return salted_hmac("start link", token, algorithm="sha256").hexdigest()
