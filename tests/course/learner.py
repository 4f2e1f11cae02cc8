"""Takes a lesson as a browser would."""

import html
import re

from exchange.scenario.tasks.terms import renamed
from webui.course.library import playable
from webui.course.models import Run
from webui.course.prose import plain
from webui.rooms.models import Seat
from webui.runtime.storage.validation import Entering
from webui.runtime.web.client import submit


def words(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", "", markup)).split())


class Learner:
    def __init__(self, client, key, **fields):
        self.client = client
        address = "/review/" if key == "review" else f"/lessons/{key}/start/"
        self.floor = client.post(address, fields).url
        self.page = client.get(self.floor).text
        self.card = re.search(r'<section id="lesson".*?card\.js', self.page, re.DOTALL)[0]

    @property
    def options(self):
        labels = re.findall(r'<label class="lesson-choice">.*?</label>', self.card, re.DOTALL)
        return list(map(words, labels))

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

    def move(self, move, answer="", turn=None, rule=""):
        fields = {"move": move, "answer": answer, "turn": turn or self.turn, "rule": rule}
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
            ids = [each.id for each in question.commands if isinstance(each, Entering)]
            self.send([renamed(each, {x: f"my-{x}" for x in ids}) for each in question.commands])
            return self.move("answer")
        if question.answer:
            return self.move("answer", question.answer.stated or question.right)
        place = self.options.index(plain(question.right))
        return self.move("answer", place, rule=next(iter(question.rules), ""))

    def finish(self, move=None):
        while self.step:
            if self.step.question:
                self.move(move) if move else self.answer_rightly()
            self.move("next")
        return self

    def go_to(self, heading):
        while heading not in (self.step.heading, self.step.id):
            if self.step.question:
                self.move("show")
            self.move("next")
        return self
