import os
from datetime import timedelta

import pytest

from tests.runtime import sample_jobs
from tests.runtime.helpers import eventually
from tests.support.rooms import new_instructor
from webui import limits
from webui.errors import OverLimit
from webui.runtime import jobs
from webui.runtime.models import Job
from webui.runtime.web.client import submit

pytestmark = pytest.mark.slow


def finished(job):
    return eventually(lambda: jobs.find_job(job.user, job.id).state in ("done", "failed"), 120)


def test_a_job_shows_progress_while_rooms_go_on(make_room, client_of, tmp_path, monkeypatch):
    seat, flag = make_room(), tmp_path / "finish"
    job = jobs.start_job(seat.user, "Spin", sample_jobs.spin_until, flag, then="/next/{job}/")
    client, url = client_of(seat), job.get_absolute_url()
    try:
        eventually(lambda: "25%" in client.get(url).text, 120)
        assert submit(seat, "halt XYZ").events
        assert client_of(new_instructor()).get(url).status_code == 404
        monkeypatch.setattr(limits, "JOBS_PER_PERSON", 1)
        with pytest.raises(OverLimit):
            jobs.start_job(seat.user, "Another", sample_jobs.refuse)
    finally:
        flag.touch()
    finished(job)
    assert client.get(url).url == f"/next/{job.id}/"
    assert jobs.job_result(seat.user, job.id) != os.getpid()


def test_a_crash_and_a_refusal_are_each_reported(client_of):
    user = new_instructor()
    for work, message in (
        (sample_jobs.crash, "stopped before it finished"),
        (sample_jobs.fail, "a fault in the sandbox"),
        (sample_jobs.refuse, "Line 3 is &lt;b&gt;wrong"),
    ):
        finished(job := jobs.start_job(user, "Fail", work))
        assert message in client_of(user).get(job.get_absolute_url()).text


def test_a_job_that_hangs_or_crashes_fails_alone(engine, tmp_path, monkeypatch):
    flag = tmp_path / "finish"
    other = jobs.start_job(new_instructor(), "Spin", sample_jobs.spin_until, flag)
    try:
        eventually(lambda: jobs.find_job(other.user, other.id).done, 120)
        user = jobs.start_job(new_instructor(), "Crash", sample_jobs.crash).user
        finished(queued := jobs.start_job(user, "Queued", sample_jobs.refuse))
        assert "Line 3" in jobs.find_job(user, queued.id).error
        # As after a night's sleep.
        Job.objects.filter(pk=other.pk).update(created=other.created - timedelta(hours=12))
        with monkeypatch.context() as patch:
            patch.setattr(limits, "JOB_SECONDS", 0.5)
            finished(hung := jobs.start_job(new_instructor(), "Hang", sample_jobs.hang))
        assert "passed the limit" in jobs.find_job(hung.user, hung.id).error
        assert jobs.find_job(other.user, other.id).state == "running"
    finally:
        flag.touch()
    finished(other)
    assert jobs.job_result(other.user, other.id)


def test_a_job_is_stopped_at_the_time_limit(monkeypatch):
    monkeypatch.setattr(limits, "JOB_SECONDS", -1)
    with pytest.raises(OverLimit):
        jobs.Progress("any")(1, 2)
