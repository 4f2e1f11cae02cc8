"""Helpers that extract the text of panels and form outcomes from their HTML."""

import html
import re

from django.urls import reverse


def words(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", markup)).split())


def table_rows(markup):
    """Each body row, as the words in each of its cells."""
    bodies = "".join(re.findall(r"<tbody>(.*?)</tbody>", markup, re.DOTALL))
    return [
        [words(cell) for cell in re.findall(r"<t[dh][ >].*?</t[dh]>", row, re.DOTALL)]
        for row in re.findall(r"<tr.*?</tr>", bodies, re.DOTALL)
    ]


def post(client, seat, route, **fields):
    """Posts a command form, and returns the outcome's kind and text."""
    response = client.post(reverse(f"floor:{route}", args=[seat.room_id]), fields)
    assert response.status_code == 200
    return re.search(r'data-outcome="(\w+)"', response.text)[1], words(response.text)
