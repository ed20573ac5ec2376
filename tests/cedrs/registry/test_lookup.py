"""A name that is not found gives a code, a cause, and a remedy that a door may replace."""

import pytest
from django.utils import translation

from assessment.messages import verbatim
from cedrs.common.problems import InputError
from cedrs.common.wording import in_words
from cedrs.registry.lookup import GearIndex, SpeciesIndex, reservoirs_named
from cedrs.registry.models import Species

pytestmark = pytest.mark.django_db


def refusal(find, name):
    with pytest.raises(InputError) as raised:
        find(name)
    return raised.value.message


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("Zzz", 'The species "Zzz" is not known.'),
        ("Labeo rohta", 'The species "Labeo rohta" is not known. Did you mean "Labeo rohita"?'),
    ],
)
def test_an_unknown_species_keeps_its_suggestion_under_another_remedy(name, cause):
    message = refusal(SpeciesIndex().find, name)
    assert message == (
        f"{cause} Correct it, match it to a known one, or declare it in the table species."
    )
    assert message.for_door({"unknown_species": verbatim("Ask.")}) == f"{cause} Ask."


def test_a_shared_common_name_lists_its_species_in_the_readers_language():
    Species.objects.filter(code__in=["CTT", "LRH"]).update(common_name="Carp")
    message = refusal(SpeciesIndex().find, "carp")
    assert message.code == "ambiguous_species"
    assert message == '"carp" could mean Labeo catla or Labeo rohita. Use the scientific name.'
    with translation.override("ta"):
        assert "Labeo catla அல்லது Labeo rohita" in in_words(message)


def test_an_unknown_gear_has_its_remedy_apart():
    message = refusal(GearIndex().find, "spear")
    assert (message.code, message.cause) == ("unknown_gear", 'The gear "spear" is not known.')
    assert message.remedy.endswith("trawl, or declare it in the table gears.")


def test_an_empty_installation_is_told_to_load_records():
    message = refusal(reservoirs_named, "Tank")
    assert (message.code, message.cause) == ("no_reservoirs", "There are no reservoirs yet.")
