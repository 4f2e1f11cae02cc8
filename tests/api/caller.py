"""A script that holds a seat's token."""

import json

from django.test import Client

from webui.api.models import issue_token


class Caller:
    def __init__(self, seat):
        self.room = f"/api/v1/rooms/{seat.room_id}"
        token = issue_token(seat.user, "Tests")
        self.client = Client(enforce_csrf_checks=True, headers={"Authorization": f"Bearer {token}"})

    def __call__(self, path="", body=None, method=None, status=200):
        url = path if path.startswith("/api/") else self.room + path
        method = method or ("GET" if body is None else "POST")
        response = self.client.generic(method, url, json.dumps(body), "application/json")
        assert response.status_code == status, response.content
        return response.json() if response.content else None

    def send(self, text, status=200, **more):
        return self("/commands", {"text": text, **more}, status=status)
