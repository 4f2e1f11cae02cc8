from urllib.parse import urlencode

import pytest
from django.http import QueryDict

from webui.rooms import large_forms


@pytest.mark.parametrize("piece", [1, 2, 3, 7])
def test_a_form_read_in_pieces_is_the_form_that_django_reads(rf, monkeypatch, piece):
    monkeypatch.setattr(large_forms, "_PIECE_BYTES", piece)
    fields = [("text", "a €\r\n+&=%41 é" * 3), ("é", ""), ("text", "again")]
    body = urlencode(fields) + "&&bare&odd=%%4%zz%ff%"
    request = rf.post("/", body, "application/x-www-form-urlencoded")
    large_forms.read_if_large(request)
    assert dict(request._post.lists()) == dict(QueryDict(body).lists())
    assert not request.FILES
