"""What the registry refuses keeps its pattern on its way through Django's validation."""

import unicodedata
from datetime import date

import pytest
from django.core.exceptions import ValidationError
from django.utils import translation

from cedrs.common.wording import in_words
from cedrs.registry.models import FishingDays, Gear, Species, SpeciesPrior, StockParameters


@pytest.mark.django_db
@pytest.mark.parametrize(("language", "script"), [("si", "SINHALA"), ("ta", "TAMIL")])
@pytest.mark.parametrize(
    ("entry", "english"),
    [
        (Gear(name="Gill nets"), "This name is already in use."),
        (Species(spr_limit=0.5), "The limit must lie below the target."),
        (SpeciesPrior(name="phi_prime", value=9), "Give a value from 0.1 to 6."),
        (
            StockParameters(catch_curve_from_cm=20),
            "Give both ends of the catch curve, the shorter first, or neither.",
        ),
        (
            StockParameters(lengths_at_age_cm=[10]),
            "Give three or more lengths, each above the one before, or none.",
        ),
        (
            FishingDays(month=date(2023, 2, 1), fishing_days=29),
            "2023-02 has only 28 days. Correct the number.",
        ),
    ],
)
def test_a_refusal_is_in_the_readers_language(entry, english, language, script):
    with pytest.raises(ValidationError) as raised:
        entry.clean()
    (message,) = raised.value.messages
    assert message == english
    with translation.override(language):
        letters = filter(str.isalpha, in_words(message))
    assert {unicodedata.name(letter).split()[0] for letter in letters} == {script}
