import jsonschema
import pytest
import yaml

from tests.support.commands import run
from tests.support.district import logged_in

pytestmark = pytest.mark.usefixtures("district")


def with_nulls(schema):
    """OpenAPI 3.0's `nullable`, as JSON Schema says it."""
    if isinstance(schema, list):
        return [with_nulls(item) for item in schema]
    if not isinstance(schema, dict):
        return schema
    inner = {key: with_nulls(value) for key, value in schema.items()}
    return {"anyOf": [inner, {"type": "null"}]} if schema.get("nullable") is True else inner


def test_the_openapi_description_is_valid_and_true_of_the_replies(tablet, district, tmp_path):
    run("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "api.yaml")
    api = with_nulls(yaml.safe_load((tmp_path / "api.yaml").read_text()))
    trip = tablet.trip(lengths=[{"species": "TLM", "length_cm": 20}])
    clash = trip | {"content": trip["content"] | {"crew": 2}}
    others = [
        tablet.record("count", trips_landed=4),
        tablet.record("frame", active_craft=4, nets=[{"mesh_mm": 76, "pieces": 3}]),
        tablet.record("fishing_days", fishing_days=20),
        tablet.record("water_level", level_m=2),
    ]
    replies = [("sync/", "post", "200", tablet.sync(trip, clash, None, *others))]
    for route in (
        "trips/",
        "landing-days/",
        "frames/",
        "entries/",
        "sites/",
        "gears/",
        "reservoirs/",
    ):
        replies.append((route, "get", "200", tablet.client.get(f"/api/v1/{route}").json()))
    estimate = f"/api/v1/reservoirs/{district.reservoir.pk}/estimate/"
    for status, query in (("200", "?from=2024-03&to=2024-04"), ("4XX", "")):
        reply = tablet.client.get(estimate + query).json()
        replies.append(("reservoirs/{reservoir_id}/estimate/", "get", status, reply))
    figures = estimate.replace("estimate", "figures") + "?from=2024-03&to=2025-03&species=TLM"
    reply = tablet.client.get(figures).json()
    replies.append(("reservoirs/{reservoir_id}/figures/", "get", "200", reply))
    for route, method, status, reply in replies:
        described = api["paths"][f"/api/v1/{route}"][method]["responses"][status]
        schema = described["content"]["application/json"]["schema"]
        jsonschema.validate(reply, schema | {"components": api["components"]})


def test_trips_come_in_pages_and_by_filter(office, district, load):
    load()

    def references(query):
        return [
            trip["reference"] for trip in office.get(f"/api/v1/trips/?{query}").json()["results"]
        ]

    first = office.get("/api/v1/trips/?page_size=3").json()
    assert (first["count"], len(office.get(first["next"]).json()["results"])) == (4, 1)
    assert references("from=2024-03-02") == ["c", "d"]
    assert references(f"to=2024-03-01&site={district.site.pk}&state=accepted") == ["a", "b"]
    assert references(f"reservoir={district.far_site.reservoir_id}") == []


def test_the_ministry_gets_trips_without_names(tablet, district):
    tablet.send(tablet.trip(6, craft="Nimal"))
    for user, craft in ((district.scientist, "Nimal"), (district.ministry, "")):
        [trip] = logged_in(user).get("/api/v1/trips/").json()["results"]
        assert (trip["craft"], trip["catches"][0]["weight_kg"]) == (craft, 6)


@pytest.mark.parametrize(
    ("route", "body", "status", "code"),
    [
        ("trips/?from=March", None, 400, "invalid"),
        ("trips/?site=1e400", None, 400, "invalid"),
        (f"sites/?reservoir={10**30}", None, 400, "invalid"),
        ("trips/?page=9", None, 404, "not_found"),
        ("reservoirs/999999/estimate/", None, 404, "not_found"),
        ("sync/", None, 405, "method_not_allowed"),
        ("sync/", "{", 400, "parse_error"),
        ("sync/", "[" * 100_000, 400, "parse_error"),
        ("sync/", "[]", 400, "invalid"),
        ("sync/", '{"known": {"x": ""}}', 400, "invalid"),
        ("sync/", '{"device": "%s"}' % ("x" * 3_000_000), 413, "too_large"),
        ("conflicts/1/", "{}", 403, "permission_denied"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_errors_have_stable_codes(tablet, route, body, status, code):
    method = "GET" if body is None else "POST"
    response = tablet.client.generic(method, f"/api/v1/{route}", body or "", "application/json")
    assert (response.status_code, response.json()["code"]) == (status, code)
    assert response.json()["detail"]


def test_the_setup_offers_each_crafts_last_nets_and_local_names(tablet, district):
    for date, mesh_mm in (("2024-03-09", 89), ("2024-03-01", 76)):
        tablet.send(tablet.trip(craft="A", date=date, nets=[{"mesh_mm": mesh_mm, "pieces": 5}]))
    setup = tablet.client.get("/api/v1/field-setup/").json()
    [reservoir] = setup["reservoirs"]
    [last] = reservoir["last_trips"]
    assert (last["date"], last["nets"][0]["mesh_mm"]) == ("2024-03-09", 89)
    assert reservoir["usual_species"] == [district.species["TLM"]]
    assert all(set(species["names"]) == {"en", "si", "ta"} for species in setup["species"])
