"""Requests that are too large, and answers that must not need the database."""

import json
import socket
from contextlib import closing
from http.client import HTTPConnection, HTTPResponse

import psutil
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError, connection
from django.urls import reverse

from tests.support.rooms import new_instructor
from webui import limits
from webui.benchmarks.visitor import Visitor

MB = 2**20
MULTIPART = {"Content-Type": "multipart/form-data; boundary=edge"}


def upload(content):
    head = b'--edge\r\nContent-Disposition: form-data; name="file"; filename="a.scn"\r\n\r\n'
    return [head, *content, b"\r\n--edge--\r\n"]


def post(server, path, body, headers):
    with closing(HTTPConnection("127.0.0.1", server.port, timeout=60)) as client:
        client.request("POST", path, body, headers)
        answer = client.getresponse()
        return answer.status, answer.read().decode()


@pytest.mark.parametrize("expect", ["", "Expect: 100-continue\r\n"])
def test_a_declared_length_is_refused_before_any_of_the_body_is_sent(server, expect):
    with socket.create_connection(("127.0.0.1", server.port), timeout=20) as client:
        length = f"Content-Length: {limits.REQUEST_BYTES + 1}\r\n"
        client.sendall(
            f"POST /api/v1/rooms HTTP/1.1\r\nHost: localhost\r\n{length}{expect}\r\n".encode()
        )
        assert client.recv(12, socket.MSG_PEEK) == b"HTTP/1.1 413"
        answer = HTTPResponse(client)
        answer.begin()
        assert answer.headers["Content-Type"] == "application/json"
        assert "20 MB" in json.loads(answer.read())["detail"]


@pytest.mark.parametrize("chunked", [False, True])
def test_a_sender_that_reads_only_afterwards_gets_the_refusal(server, chunked):
    parts = upload([b"a,b\n" * (MB // 4)] * 60)
    before = psutil.Process(server.pid).memory_info().rss
    status, text = post(
        server, "/scenarios/upload/", parts if chunked else b"".join(parts), MULTIPART
    )
    assert (status, "10 MB for a file" in text) == (413, True)
    assert psutil.Process(server.pid).memory_info().rss - before < 30 * MB


def test_a_body_is_not_parsed_before_django_asks_for_it(server):
    process = psutil.Process(server.pid)
    before = process.cpu_times().user
    assert post(server, "/nowhere/", b"".join(upload([b"\n" * 19 * MB])), MULTIPART)[0] == 404
    # Parsing it takes ten seconds.
    assert process.cpu_times().user - before < 3


def test_an_upload_in_chunks_arrives_whole(server, live_room):
    headers = Visitor.in_seat(live_room(), server.url).headers | MULTIPART
    parts = upload([b"setup standard\n", b"# sent in chunks\n"])
    status, page = post(server, "/scenarios/upload/", parts, headers)
    assert (status, "setup standard\n# sent in chunks" in page) == (200, True)


def test_too_many_files_or_fields_are_refused_by_name(client_of):
    client, url = client_of(new_instructor()), reverse("workbench:coverage")

    def send(count):
        files = [SimpleUploadedFile(f"{n}.scn", b"# nothing\n") for n in range(count)]
        return client.post(url, {"files": files}, HTTP_ACCEPT="text/html")

    assert send(101).status_code in (200, 302)
    answer = send(limits.FILES_PER_REQUEST + 1)
    assert (answer.status_code, "files. The limit is 1,000" in answer.text) == (429, True)
    answer = client.post(url, {"tick": ["x"] * (limits.FIELDS_PER_REQUEST + 1)})
    assert (answer.status_code, "fields. The limit is 5,000" in answer.text) == (429, True)


def test_the_api_says_in_json_that_the_database_is_away(client_of):
    def fail(*_):
        raise OperationalError("gone")

    client = client_of(new_instructor())
    with connection.execute_wrapper(fail):
        answer = client.get("/api/v1/rooms")
    assert (answer.status_code, "database" in answer.json()["detail"]) == (503, True)
