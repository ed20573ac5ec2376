"""Warnings are put into the reader's language, and the names in them stay as they are."""

import html
import re

import pytest

from assessment.catch.parts import Part
from assessment.months import Period
from cedrs.common.problems import InputError
from cedrs.estimates.filters import part_from
from cedrs.estimates.reading import estimate_reservoir
from cedrs.registry.models import Reservoir
from tests.support.small_survey import SMALL

OLD_FRAME = {
    "en": "The frame survey for {} (2024-03) is more than a year old.",
    "si": "{} (2024-03) සඳහා රාමු සමීක්ෂණය වසරකට වඩා පැරණිය.",
    "ta": "{} (2024-03) க்கான சட்டகக் கணக்கெடுப்பு ஓராண்டுக்கும் பழையது.",
}
MARCH = Period.parse("2024-03", "2024-03")


def load_with_old_frames(load, *names):
    """The first site has the interviews. None has a count."""
    frames = "".join(f'\nTissawewa,"{name}",2022-01-01,9' for name in names)
    load(
        trips=SMALL["trips"].replace("Dam", f'"{names[0]}"'),
        landing_days=None,
        frame=f"reservoir,site,date,active_craft{frames}",
    )


@pytest.mark.parametrize(
    "name", ["St. Anne", "Landing No. 2", "A; B, 5% to 6%", "female", "Make a new one", "%(site)s"]
)
def test_a_warning_is_translated_whatever_its_site_is_called(load, district, office, name):
    load_with_old_frames(load, name)
    url = f"/reservoirs/{district.reservoir.pk}/?from=2024-03&to=2024-03"
    for language, sentence in OLD_FRAME.items():
        page = office.get(url, headers={"accept-language": language}).text
        notes = [html.unescape(note) for note in re.findall(r"<li>(.*?)</li>", page)]
        assert any(note.startswith(sentence.format(name)) for note in notes)
        assert ("more than a year old" in page) == (language == "en")


def test_a_warning_names_four_sites_and_counts_the_rest(load):
    load_with_old_frames(load, *"ABCDEF")
    warnings = estimate_reservoir(Reservoir.objects.get(), MARCH)["warnings"]
    [imputed] = [warning for warning in warnings if warning["code"] == "imputed"]
    assert "B (2024-03); C (2024-03); D (2024-03); E (2024-03); and 1 more" in imputed["message"]
    assert [one["pattern"] % one["values"] for one in warnings] == [
        one["message"] for one in warnings
    ]


def test_a_filter_is_not_told_to_declare_a_species(district):
    assert part_from(district.reservoir, {"species": "tlm"}) == Part(species="TLM")
    with pytest.raises(InputError) as raised:
        part_from(district.reservoir, {"species": "Correct it"})
    assert (
        str(raised.value)
        == 'The species "Correct it" is not known. Give its code or one of its names.'
    )
    with pytest.raises(InputError) as raised:
        part_from(district.reservoir, {"site": "Weir"})
    assert raised.value.message.remedy == "Its sites include: Dam."
