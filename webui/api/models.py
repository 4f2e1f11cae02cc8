"""Personal tokens. Only a digest is kept, so a copy of the database gives nobody a token."""

import hashlib
import secrets
from datetime import timedelta

from django.contrib.auth.models import User
from django.db import models
from django.utils import timezone


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


class Token(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    ending = models.CharField(max_length=4)
    created = models.DateTimeField(auto_now_add=True)
    used = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.name


def issue_token(user: User, name: str) -> str:
    """Makes a token and returns its secret, which cannot be read again."""
    secret = f"ise_{secrets.token_urlsafe(32)}"
    Token.objects.create(user=user, name=name, digest=_digest(secret), ending=secret[-4:])
    return secret


def user_of_token(secret: str) -> User | None:
    tokens = Token.objects.filter(digest=_digest(secret), user__is_active=True)
    if (token := tokens.select_related("user").first()) is None:
        return None
    # Saving `used` on every request would queue behind the journal's writes.
    if token.used is None or timezone.now() - token.used > timedelta(minutes=1):
        tokens.update(used=timezone.now())
    return token.user
