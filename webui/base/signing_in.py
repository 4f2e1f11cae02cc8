"""Signing in, with a password or with the link that `demo` prints."""

from typing import Any

from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.views import LoginView
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_GET

from webui import limits, throttle
from webui.base import first_instructor
from webui.errors import Forbidden, OverLimit
from webui.rooms.access import sign_in


class SignInForm(AuthenticationForm):
    """Django's sign-in form, with failed attempts limited by user name and by address."""

    error_messages = {
        **AuthenticationForm.error_messages,
        "invalid_login": "That user name and password do not match.",
    }

    def clean(self) -> dict[str, Any]:
        assert self.request
        counts = {
            limits.SIGN_IN_ATTEMPTS: self.cleaned_data.get("username", "").casefold(),
            limits.SIGN_IN_ATTEMPTS_BY_ADDRESS: throttle.client_address(self.request),
        }
        try:
            for rate, key in counts.items():
                throttle.check(rate, key)
            try:
                return super().clean()
            except ValidationError:
                for rate, key in counts.items():
                    throttle.attempt(rate, key)
                raise
        except OverLimit as error:
            raise ValidationError(str(error)) from None


with_password = LoginView.as_view(template_name="rooms/sign_in.html", form_class=SignInForm)


@require_GET
def with_link(request: HttpRequest, token: str) -> HttpResponse:
    user = first_instructor.user_of(token)
    if user is None:
        raise Forbidden(
            "That link is from an earlier start. Use the one printed when the sandbox last started."
        )
    sign_in(request, user)
    seat = first_instructor.home_seat(user)
    return redirect(seat.room if seat else "/")
