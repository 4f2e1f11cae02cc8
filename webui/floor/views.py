"""The first page and the floor."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from webui.rooms.access import seated
from webui.rooms.models import Seat


def home(request: HttpRequest) -> HttpResponse:
    return render(request, "floor/home.html")


@seated()
def floor(request: HttpRequest, seat: Seat) -> HttpResponse:
    return render(request, "floor/home.html")
