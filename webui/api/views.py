"""The pages about the API: a person's tokens, and the reference."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from webui import limits
from webui.api.models import Token, issue_token
from webui.rooms.access import current_user, visitor


class TokenForm(forms.Form):
    name = forms.CharField(label="What it is for", max_length=100)


def _page(request: HttpRequest, form: TokenForm, secret: str = "") -> HttpResponse:
    context = {
        "form": form,
        "secret": secret,
        "tokens": Token.objects.filter(user_id=request.user.pk or 0).order_by("-pk"),
        "base": request.build_absolute_uri("/api/v1"),
    }
    return render(request, "api/tokens.html", context, status=400 if form.errors else 200)


@require_safe
def tokens(request: HttpRequest) -> HttpResponse:
    return _page(request, TokenForm())


@require_POST
@never_cache
@visitor
def issue(request: HttpRequest) -> HttpResponse:
    user, form = current_user(request), TokenForm(request.POST)
    if form.is_valid() and user.tokens.count() >= limits.TOKENS_PER_PERSON:
        form.add_error("name", f"You have {limits.TOKENS_PER_PERSON} tokens. Revoke one first.")
    if not form.is_valid():
        return _page(request, form)
    return _page(request, TokenForm(), issue_token(user, form.cleaned_data["name"]))


@require_POST
def revoke(request: HttpRequest, pk: int) -> HttpResponse:
    if current_user(request).tokens.filter(pk=pk).delete()[0]:
        messages.success(request, "That token no longer works.")
    return redirect("api:tokens")


@require_safe
def reference(request: HttpRequest) -> HttpResponse:
    return render(request, "api/reference.html")
