"""A comparison as one file."""

import re

from webui.base import take_home


def file_behind(client, path):
    link = re.search(r'href="([^"]+)">Take home', client.get(path).content.decode())[1]
    response = client.get(link)
    assert response["Content-Disposition"].startswith("attachment")
    return response.content.decode()


def test_a_ready_comparison_needs_no_server(client_of):
    file = file_behind(client_of(None), "/compare/ready/sweep/")
    ids = set(re.findall(r'\sid="([^"]*)"', file))
    targets = re.findall(r'<[^>]*\s(?:href|src)="([^"]*)"', file)
    assert all(target[0] == "#" and target[1:] in ids for target in targets)
    assert any(target.startswith("#rule-") for target in targets)
    assert "<form" not in file
    assert "not affiliated" in file
    assert "setup standard" in file.partition('id="scenario"')[2]


def test_its_last_rows_give_way_to_the_size_limit(client_of, monkeypatch):
    whole = file_behind(client_of(None), "/compare/ready/sweep/")
    monkeypatch.setattr(take_home, "MOST_BYTES", len(whole.encode()) - 4_000)
    file = file_behind(client_of(None), "/compare/ready/sweep/")
    assert len(file.encode()) < take_home.MOST_BYTES
    assert 0 < file.count('<li id="line-') < whole.count('<li id="line-')
