"""No request to the API, however odd, is a server error or gets an undocumented code."""

import json
import re
from collections import defaultdict
from copy import deepcopy
from urllib.parse import quote

import pytest
import schemathesis
from django.core import validators
from django.db import transaction
from django.test import Client
from drf_spectacular.generators import SchemaGenerator
from hypothesis import HealthCheck, Phase, given, settings
from rest_framework import serializers
from rest_framework import validators as api_validators
from schemathesis import GenerationMode
from schemathesis.core import NotSet

from assessment.forecast import advise
from assessment.scenario import Scenario
from cedrs.accounts.tokens import issue_token
from cedrs.field.models import Submission
from cedrs.stocks.models import Run
from tests.simulators.known_fits import fishery_of, small_tilapia
from tests.support import ROOT, THOROUGH
from tests.support.annual_reports import produce, without_layout
from tests.support.district import PASSWORD

pytestmark = pytest.mark.django_db(transaction=True)

EXAMPLES = 40 if THOROUGH else 2
ODD_TEXTS = ["a\0", "\ud800", "9" * 30, "NaN", "0000-01", "9999-12"]
ODD_VALUES = [*ODD_TEXTS, 10**400, -(2**63) - 1, 1e308, None, {"a": [[]]}]
if THOROUGH:
    ODD_TEXTS += ["", "-1", "0", "²", "1e400", "0001-01", "0000-01-01", "9999-12-31", "9999"]
    ODD_TEXTS += ["9" * 5000, "1e-320", "-inf"]
    ODD_VALUES += [*ODD_TEXTS, 0, -1, 1e-320, 2**31, 2**63, True, [], float("nan")]
    ODD_VALUES.append(json.loads("[" * 400 + "]" * 400))

_ERRORS_IN_THE_MANUAL = (ROOT / "docs" / "api.md").read_text(encoding="utf-8").split("## Errors")[1]
CODES = set(re.findall(r"`(\w+)`", _ERRORS_IN_THE_MANUAL)) | {
    code
    for module in (serializers, validators, api_validators)
    for kind in vars(module).values()
    for code in (*getattr(kind, "default_error_messages", ()), getattr(kind, "code", None))
    if isinstance(code, str)
}


def error_codes(response):
    if response.get("Content-Type") != "application/json":
        return set()
    answer = response.json()
    errors = [answer] if response.status_code >= 400 else []
    if response.request["PATH_INFO"].endswith("/sync/"):
        errors += [one["error"] for one in answer.get("results", ()) if one.get("error")]
    return {one["code"] for error in errors for one in (error, *error["problems"])}


class Api:
    """Sends as an administrator, undoes each request, and notes how each operation answered."""

    def __init__(self, user, ids):
        token = issue_token(user=user, name="Test")
        self._client = Client(headers={"Authorization": f"Bearer {token}"})
        self.ids, self.statuses, self.faults = ids, defaultdict(list), {}

    def send(self, method, path, ids=None, query=None, body=None, as_form=False):
        url = path.format(**{k: _quoted(v) for k, v in (self.ids | (ids or {})).items()})
        url += f"?{_as_query(query or {})}"
        content, kind = "" if body is None else json.dumps(body, default=repr), "application/json"
        if as_form and isinstance(body, dict):
            content, kind = _as_query(body), "application/x-www-form-urlencoded"
        try:
            with transaction.atomic():
                response = self._client.generic(method, url, content, kind)
                transaction.set_rollback(True)
            assert response.status_code < 500
            # The sync route reports its faults record by record.
            assert b'"status":"failed"' not in response.content
            unknown = error_codes(response) - CODES
            assert not unknown, unknown
            self.statuses[method, path].append(response.status_code)
        except Exception as error:
            self.faults[method, path, repr(error)[:100]] = f"{url[:200]} {content[:300]}"


def _as_query(values):
    return "&".join(f"{_quoted(name)}={_quoted(value)}" for name, value in values.items())


def _quoted(value):
    return quote(str(value), safe="", errors="surrogatepass")


@pytest.fixture
def world(district, tablet, load):
    """The API, with something behind every id, and a sound request where an empty one is not."""
    load()
    trip = tablet.trip(
        nets=[{"mesh_mm": 76, "pieces": 3}],
        lengths=[{"species": "TLM", "length_cm": 20}],
        gear="gillnet",
    )
    tablet.send(trip, trip | {"content": trip["content"] | {"crew": 2}})
    with without_layout():
        run, stock = produce(district.reservoir), small_tilapia(f=4.2)
        result = run.result | {"stocks": [stock.result], "advice": advise(fishery_of(stock))}
        Run.objects.update(result=result, diagnostics=[stock.diagnostics])
        saved = district.reservoir.scenarios.create(name="A", scenario=Scenario().to_json())
        ids = {
            "reservoir_id": district.reservoir.pk,
            "district_id": district.reservoir.district_id,
            "job_id": run.job_id,
            "conflict_id": Submission.objects.get(fate="conflict").pk,
            "scenario_id": saved.pk,
        }
        records = [
            trip | {"id": trip["id"][:-8] + "0" * 8, "answers": 0, "base": "", "comment": ""},
            tablet.record("count", trips_landed=9, shared_by=1),
            tablet.record("frame", active_craft=4, nets=[{"mesh_mm": 76, "pieces": 3}]),
            tablet.record("fishing_days", fishing_days=20),
            tablet.record("water_level", level_m=2),
        ]
        scenario = {"min_mesh_mm": 89, "effort": 0.8, "nets": [[89, 1]]}
        bodies = {
            "tokens": [{"username": "officer", "password": PASSWORD, "name": "A"}],
            "sync": [
                {"device": "A", "known": {trip["id"]: ""}},
                *({"records": [record]} for record in records[: None if THOROUGH else 1]),
            ],
            "conflicts": [{"keep": "sent", "version": tablet.standing(trip)["version"]}],
            "assessments": [{"from": "2024-03", "to": "2024-03"}],
            "simulations": [scenario],
            "scenarios": [{"name": "B", "effort": 0.5}],
            "reports": [{"year": 2024}],
        }
        yield Api(district.administrator, ids), bodies


def with_each_part_replaced(value, odd):
    yield odd
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            for part in with_each_part_replaced(value[key], odd):
                changed = deepcopy(value)
                changed[key] = part
                yield changed
    if isinstance(value, dict) and isinstance(odd, str):
        yield value | {odd: 1}


def send_odd_requests(api, operation, bodies):
    """Sound requests with one odd value each, which get further than those that are all odd."""
    request = operation.method.upper(), operation.path
    names = [parameter.name for parameter in operation.query]
    ends = ("2024-03", "2024-03") if "{" in operation.path else ("2024-01-01", "2024-12-31")
    query = dict(zip(("from", "to"), ends, strict=True)) if "from" in names else {}
    noun = re.findall(r"/([\w-]+)(?=/)", operation.path)[-1]
    sound = bodies.get(noun, [None]) if request[0] == "POST" else [None]
    for body in sound:
        api.send(*request, query=query, body=body)
        assert api.statuses[request][-1:] and api.statuses[request][-1] < 300, (request, api.faults)
        for odd in ODD_VALUES if body else ():
            for changed in with_each_part_replaced(body, odd):
                api.send(*request, body=changed)
    for parameter in operation.path_parameters:
        api.send(*request, ids={parameter.name: 10**30}, query=query, body=sound[0])
    for odd in ODD_TEXTS:
        for name in names:
            api.send(*request, query=query | {name: odd})
        if query:
            api.send(*request, query=dict.fromkeys(query, odd))


def send_generated_requests(api, operation, mode):
    @settings(
        max_examples=EXAMPLES,
        derandomize=True,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(operation.as_strategy(generation_mode=mode))
    def send(case):
        body = None if isinstance(case.body, NotSet) else case.body
        as_form = "form" in (case.media_type or "")
        api.send(case.method, operation.path, query=case.query, body=body, as_form=as_form)

    send()


def test_no_operation_of_the_api_answers_with_a_server_error(world):
    api, bodies = world
    description = json.loads(json.dumps(SchemaGenerator().get_schema(public=True), default=str))
    operations = [
        found.ok() for found in schemathesis.openapi.from_dict(description).get_all_operations()
    ]
    for operation in operations:
        send_odd_requests(api, operation, bodies)
        send_generated_requests(api, operation, GenerationMode.POSITIVE)
        if len(operation.query) or len(operation.body):
            send_generated_requests(api, operation, GenerationMode.NEGATIVE)
    print(f"\n{sum(map(len, api.statuses.values()))} requests to {len(operations)} operations")
    assert not api.faults, "\n".join(f"{key}: {sent}" for key, sent in api.faults.items())
    assert len(api.statuses) == sum(map(len, description["paths"].values()))
