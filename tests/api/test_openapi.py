"""The API keeps to its own OpenAPI document, in its errors and its events too."""

import json

import hypothesis
import jsonschema_rs
import pytest
import schemathesis
from django.core.handlers.wsgi import WSGIHandler
from django.db import OperationalError
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from exchange.scenario.transcript import event_data
from tests.api.caller import Caller
from tests.explain.corpus import runs
from webui import limits
from webui.api import queries, routes
from webui.api.models import issue_token
from webui.runtime.web.client import ask

DOCUMENT = json.loads(json.dumps(routes.api.get_openapi_schema()))
OPERATIONS = [(path, method) for path, methods in DOCUMENT["paths"].items() for method in methods]
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]
MARKET = """
setup standard
quote MM1 C50 - 30@1.10
order a BRK buy 7 C50 1.10
"""


@pytest.mark.parametrize(("path", "method"), OPERATIONS)
def test_generated_requests_get_documented_answers(make_room, path, method):
    seat = make_room(MARKET)
    headers = {"Authorization": f"Bearer {issue_token(seat.user, 'Tests')}"}
    schema = schemathesis.openapi.from_wsgi("/api/v1/openapi.json", WSGIHandler())
    operation = schema[path][method]
    real = {"room": seat.room_id, "id": "a", "name": "C50"}
    cases = hypothesis.strategies.one_of(
        operation.as_strategy(generation_mode=mode) for mode in GenerationMode
    )

    @hypothesis.settings(
        max_examples=25,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(hypothesis.HealthCheck),
        phases=[hypothesis.Phase.generate],
    )
    @hypothesis.given(cases, hypothesis.strategies.integers(0, 3))
    def call(case, pick):
        # Most requests name things that exist, or they would all end at a 404.
        if pick < 3 and case.path_parameters:
            case.path_parameters |= {x: real[x] for x in real if x in case.path_parameters}
        case.call_and_validate(headers=headers, checks=CHECKS)

    call()


def test_every_event_matches_its_schema_with_no_field_left_out():
    schemas = json.loads(json.dumps(DOCUMENT["components"]["schemas"]))
    for schema in schemas.values():
        schema["additionalProperties"] = "properties" not in schema
    validators = {
        name: jsonschema_rs.validator_for({"$ref": reference, "components": {"schemas": schemas}})
        for name, reference in schemas["Event"]["discriminator"]["mapping"].items()
    }
    samples = {(type(x), x.reason): x for events in runs() for x in events}.values()
    for event in samples:
        for data in (event_data(event), *queries.visible_events([event], event.member)):
            validators[data["type"]].validate(json.loads(json.dumps(data)))
    assert {type(event).__name__ for event in samples} == set(validators)


def test_receipts_and_pages_carry_the_figures_that_the_feed_does(make_room):
    seat = make_room("setup standard\nquote MM1 C50 - 30@1.10")
    api = Caller(seat)
    receipt = api.send("order a BRK buy 7 C50 1.10")
    allocated, traded = (x for x in receipt["events"] if x["type"] in ("Allocated", "Traded"))
    assert (traded["qty"], traded["price"], traded["maker"]["member"]) == (7, 110, "MM1")
    assert [share["qty"] for share in allocated["shares"]] == [7]
    page = api("/events?limit=1000")
    assert page["entries"][-1]["events"] == receipt["events"]
    assert page == json.loads(json.dumps(ask(seat, queries.page_unless_reset, 0, 1000, 0)))
    assert api.send("order b BRK buy 1 C50 3.01")["rejected"]["figures"]


@pytest.mark.parametrize(
    ("path", "method", "body", "status", "cause"),
    [
        ("/api/v1/nothing", "GET", None, 404, "no /api/v1/nothing"),
        ("/api/v1/rooms/", "GET", None, 404, "/api/reference/"),
        ("/commands", "PUT", None, 405, "POST"),
        ("/api/v1/rooms", "POST", {"name": "a\0b"}, 400, "null character"),
        ("/commands", "POST", {"text": "halt \ud800"}, 400, "text:"),
        ("/api/v1/rooms", "POST", {"before": [[]] * 60}, 429, "100 JSON values"),
        ("/commands", "POST", {"text": '",[' * 200}, 400, "not a command"),
        ("/commands", "POST", {"text": "#" * 3000}, 413, "too large"),
    ],
)
def test_every_error_has_the_documented_form(
    make_room, monkeypatch, settings, path, method, body, status, cause
):
    monkeypatch.setattr(limits, "REQUEST_BYTES", 2000)
    monkeypatch.setattr(limits, "JSON_VALUES", 100)
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 2000
    answer = Caller(make_room())(path, body, method, status)
    assert list(answer) == ["detail"] and cause in answer["detail"]


@pytest.mark.parametrize(("error", "status"), [(OperationalError, 503), (ZeroDivisionError, 500)])
def test_so_has_a_failure(make_room, monkeypatch, error, status):
    def fail(*args):
        raise error

    api = Caller(make_room())
    api.client.raise_request_exception = False
    monkeypatch.setattr(routes, "user_of_token", fail)
    assert list(api(status=status)) == ["detail"]


def test_a_filing_named_many_times_counts_once(make_room):
    made = Caller(make_room())("/api/v1/rooms", {"before": ["pim"] * 5000}, status=201)
    assert made["before"] == ["pim"]
