"""Takes a lesson as a browser would."""

import html
import re

from msgspec.structs import replace

from webui.course.library import playable
from webui.course.models import Run
from webui.rooms.models import Seat
from webui.runtime.storage.validation import Entering
from webui.runtime.web.client import submit


def words(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", "", markup)).split())


class Learner:
    def __init__(self, client, key, **fields):
        self.client = client
        self.floor = client.post(f"/lessons/{key}/start/", fields).url
        self.page = client.get(self.floor).text
        self.card = re.search(r'<section id="lesson".*?</section>', self.page, re.DOTALL)[0]

    @property
    def seat(self):
        return Seat.objects.get(room_id=self.floor.split("/")[2])

    @property
    def step(self):
        run = Run.objects.get(room=self.seat.room)
        return [*playable(run.source).steps, None][run.step]

    @property
    def text(self):
        return words(self.card)

    @property
    def turn(self):
        return re.search(r'name="turn" value="(\d+)"', self.card)[1]

    def move(self, move, answer="", turn=None):
        fields = {"move": move, "answer": answer, "turn": turn or self.turn}
        response = self.client.post(f"{self.floor}lesson/", fields)
        assert response.status_code == 200, response.text
        self.card = response.text
        return self.text

    def send(self, line):
        return submit(self.seat, line)

    def answer_rightly(self):
        question = self.step.question
        if question.kind == "task":
            # The ticket chooses an order's id, so it is never the model solution's.
            self.send(
                [replace(c, id="") if isinstance(c, Entering) else c for c in question.commands]
            )
            return self.move("answer")
        if question.answer:
            return self.move("answer", question.answer.stated or question.right)
        return self.move("answer", [claim.text for claim in question.claims].index(question.right))

    def go_to(self, heading):
        while self.step.heading != heading:
            if self.step.question:
                self.move("show")
            self.move("next")
        return self
