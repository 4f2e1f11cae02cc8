from pathlib import Path

import pytest

from tests.course.learner import Learner
from webui.course.models import OwnLesson

SAMPLE = Path(__file__).with_name("sample.scn").read_text("utf-8")


@pytest.fixture
def instructor(make_room):
    return make_room()


@pytest.fixture
def sample(instructor):
    return OwnLesson.objects.create(author=instructor.user, title="Sample", source=SAMPLE)


@pytest.fixture
def take(instructor, sample, join, client_of):
    """`take(heading)` is a new trainee, who has been shown the sample lesson up to that step."""
    return lambda heading="Shares": Learner(client_of(join(instructor)), sample.key).go_to(heading)
