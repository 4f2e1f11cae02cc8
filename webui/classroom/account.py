"""Coming back another day, by a personal link or a password."""

from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth import password_validation, update_session_auth_hash
from django.contrib.auth.decorators import login_required
from django.contrib.auth.models import AnonymousUser, User
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST

from exchange.scenario.text import tidy
from webui.classroom.addresses import server_addresses
from webui.classroom.models import PersonalLink
from webui.errors import Gone
from webui.rooms.access import current_user, name_of, sign_in


class PersonNameField(forms.CharField):
    """A person's display name, with its white space tidied."""

    def __init__(self, label: str = "Your name", **kwargs: Any) -> None:
        super().__init__(label=label, max_length=60, **kwargs)

    def to_python(self, value: object) -> str:
        return " ".join(tidy(str(value or "")).split())


def is_guest(user: User) -> bool:
    return user.username.startswith("guest-")


def suggested_name(user: User | AnonymousUser) -> str:
    """The name to fill a form in with, or "" if the user has not given one."""
    return name_of(user) if isinstance(user, User) and user.first_name != "Guest" else ""


class PasswordForm(forms.Form):
    """Sets a user name and password. It asks for no old one, which may have been forgotten."""

    username = forms.CharField(
        label="User name",
        max_length=150,
        validators=[UnicodeUsernameValidator()],
        widget=forms.TextInput({"autocomplete": "username", "autocapitalize": "none"}),
    )
    password = forms.CharField(
        label="New password",
        strip=False,
        max_length=1000,
        help_text="At least 8 characters.",
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )
    again = forms.CharField(
        label="The password again",
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )

    def __init__(self, user: User, data: QueryDict | None = None) -> None:
        super().__init__(data, initial={"username": "" if is_guest(user) else user.username})
        self.user = user

    def clean_username(self) -> str:
        name = User.normalize_username(self.cleaned_data["username"])
        if User.objects.filter(username__iexact=name).exclude(pk=self.user.pk).exists():
            raise forms.ValidationError("Someone else has that user name. Choose another.")
        return str(name)

    def clean_password(self) -> str:
        password_validation.validate_password(self.cleaned_data["password"], self.user)
        return str(self.cleaned_data["password"])

    def clean(self) -> None:
        data = self.cleaned_data
        if "password" in data and "again" in data and data["password"] != data["again"]:
            self.add_error("again", "The two passwords differ.")


@login_required
@never_cache
@require_http_methods(["GET", "POST"])
def account(request: HttpRequest) -> HttpResponse:
    """The page with the user's personal link and the password form."""
    user = current_user(request)
    form = PasswordForm(user, request.POST if request.method == "POST" else None)
    if form.is_valid():
        user.username = form.cleaned_data["username"]
        user.set_password(form.cleaned_data["password"])
        user.save(update_fields=["username", "password"])
        update_session_auth_hash(request, user)
        messages.success(request, f"From now on you can sign in as {user.username}.")
        return redirect("classroom:account")
    personal, _ = PersonalLink.objects.get_or_create(user=user)
    context = {"form": form, "link": server_addresses(request).link(personal.get_absolute_url())}
    return render(request, "classroom/account.html", context)


@login_required
@require_POST
def replace_link(request: HttpRequest) -> HttpResponse:
    PersonalLink.objects.filter(user=current_user(request)).delete()
    messages.success(request, "Your old link no longer works. Keep the new one.")
    return redirect("classroom:account")


@never_cache
@require_http_methods(["GET", "POST"])
def come_back(request: HttpRequest, token: str) -> HttpResponse:
    """Signs in by personal link. It takes a click, so that no link signs anyone in unawares."""
    found = PersonalLink.objects.filter(pk=token.partition("-")[0], user__is_active=True).first()
    if found is None or not found.has_token(token):
        raise Gone("That personal link has been replaced, or was not copied whole.")
    if request.user != found.user:
        if request.method != "POST":
            return render(request, "classroom/come_back.html", {"name": name_of(found.user)})
        sign_in(request, found.user)
    return redirect("classroom:rooms")
