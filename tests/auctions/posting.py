"""Sends a command form as a browser would."""

import re

from django.urls import reverse

from tests.floor.reading import words
from tests.support.rooms import signed_in


def send(seat, route, **fields):
    """What kind of outcome it gives, and its words."""
    response = signed_in(seat).post(reverse(route, args=[seat.room_id]), fields)
    assert response.status_code == 200
    return re.search(r'data-outcome="(\w+)"', response.text)[1], words(response.text)
