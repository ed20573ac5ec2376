"""A sender is given a remedy that it can follow, in its own language, under the API's codes."""

import pytest
from django.utils import translation
from rest_framework.exceptions import ValidationError

from cedrs.common.api import problems_in
from cedrs.field.contents import checked_content
from cedrs.registry.models import Species

GEARS = "beach seine, cast net, gillnet, line, trammel net, trap, trawl"


def catch_of(species):
    return {"catches": [{"species": species, "weight_kg": 1}]}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            catch_of("Qqq"),
            'The species "Qqq" is not known. Correct it, or ask the administrator to add it.',
        ),
        (
            catch_of("Labeo rohitaa"),
            'The species "Labeo rohitaa" is not known. Did you mean "Labeo rohita"? '
            "Correct it, or ask the administrator to add it.",
        ),
        (
            {"gear": "harpoon"},
            f'The gear "harpoon" is not known. Use one of {GEARS}, '
            "or ask the administrator to add it.",
        ),
        (
            catch_of("Rohu"),
            '"Rohu" could mean Labeo other or Labeo rohita. Use the scientific name.',
        ),
        (catch_of(10**6), "No species has this id. Choose another."),
    ],
)
def test_a_tablet_is_not_sent_to_a_table_for_a_name_that_is_not_known(tablet, content, message):
    Species.objects.create(scientific_name="Labeo other", common_name="Rohu")
    [result] = tablet.sync(tablet.trip(**content))["results"]
    [problem] = result["error"]["problems"]
    assert (result["status"], problem["code"], problem["message"]) == (
        "refused",
        "unknown",
        message,
    )


@pytest.mark.parametrize("language", ["si", "ta"])
@pytest.mark.parametrize(
    ("kind", "content", "code"),
    [
        ("trip", catch_of("X"), "unknown"),
        ("trip", {"catches": [], "crew": -1}, "impossible"),
        ("trip", {"catches": catch_of("TLM")["catches"] * 2}, "repeated"),
        ("count", {"trips_landed": 3, "no_fishing": "dry"}, "impossible"),
        ("fishing_days", {"fishing_days": 31}, "impossible"),
    ],
)
def test_a_page_gets_a_refusal_in_its_readers_language(tablet, language, kind, content, code):
    given = tablet.record(kind, **content)["content"]
    with translation.override(language), pytest.raises(ValidationError) as refused:
        checked_content(kind, given)
    [problem] = problems_in(refused.value.detail)
    assert problem["code"] == code
    assert not any("a" <= letter <= "z" for letter in problem["message"])


def test_settling_a_conflict_on_an_old_version_is_answered_as_stale(tablet, office):
    trip = tablet.trip()
    [entry] = tablet.sync(trip, trip | {"content": trip["content"] | {"crew": 2}})["entries"]
    url = f"/api/v1/conflicts/{entry['conflicts'][0]['id']}/"
    stale = office.post(url, {"keep": "sent", "version": "old"}, "application/json")
    assert (stale.status_code, stale.json()["code"]) == (409, "stale")
