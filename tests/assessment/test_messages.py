"""A message is its English to every old caller, and keeps its pattern for translation."""

import copy
import dataclasses
import json
import pickle

import pytest

from assessment.messages import Message, joined, phrase, verbatim
from assessment.months import Month, Period, describe_months
from assessment.results import InsufficientDataError, Notice
from assessment.sentences import sentence

ENGLISH = "St. Anne (2024-01 to 2024-02, 2024-07) is 50% 100%(x)s imputed."


def nested():
    months = describe_months([Month(2024, 7), Month(2024, 1), Month(2024, 2)])
    pattern = "%(site)s (%(months)s) is 50%% %(odd)s imputed."
    return Message("imputed", pattern, site="St. Anne", months=months, odd="100%(x)s")


def test_a_message_is_its_english():
    assert nested() == ENGLISH and isinstance(nested(), str)
    assert json.dumps(nested()) == json.dumps(ENGLISH)
    assert dataclasses.asdict(Notice("a", nested())) == {"code": "a", "message": ENGLISH}


def test_the_stored_pattern_and_values_give_the_stored_message():
    stored = json.loads(json.dumps(nested().to_json()))
    assert (stored["code"], stored["message"]) == ("imputed", ENGLISH)
    assert stored["pattern"] % stored["values"] == ENGLISH
    assert stored["parts"]["months"]["parts"]["0"]["values"] == {
        "low": "2024-01",
        "high": "2024-02",
    }
    assert Message.from_json(stored).to_json() == stored


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda one: pickle.loads(pickle.dumps(one))])
def test_a_copy_keeps_the_pattern(clone):
    for one in (nested(), sentence("a", "Spare %(species)s.", keys=["TLN"], species="tilapia")):
        assert clone(one).to_json() == one.to_json()


def test_a_wording_counts_only_for_the_text_that_it_gives():
    assert Message.from_stored(ENGLISH, nested().to_json()).code == "imputed"
    for wording in (None, nested().to_json()):
        assert Message.from_stored("Other.", wording).to_json() == {"code": "", "message": "Other."}


def test_joining_leaves_out_what_is_empty_and_keeps_each_code():
    first, second = Message("a", "One."), Message("b", "Two.")
    both = joined([first, "", None, second])
    assert both == "One. Two." and [part.code for part in both.values.values()] == ["a", "b"]
    assert joined([first]).code == "a" and joined([first], code="c").code == "c"
    assert joined([]) == "" and joined([0, "5%"], ", ") == "0, 5%"


def test_each_door_can_give_its_own_remedy():
    error = verbatim("No such species.", "unknown_species").with_remedy("Declare it.")
    assert (error, error.cause, error.remedy) == (
        "No such species. Declare it.",
        "No such species.",
        "Declare it.",
    )
    assert error.for_door({"unknown_species": "Ask."}) == "No such species. Ask."
    assert error.for_door({"unknown_gear": "Ask."}) == error
    assert Message.from_json(error.to_json()).remedy == "Declare it."
    assert nested().remedy is None


def test_errors_keep_their_cause_apart_from_their_remedy():
    error = InsufficientDataError("few", phrase("Only %(n)s fish.", n=3), remedy=phrase("Measure."))
    assert str(error) == error.notice.to_json()["message"] == "Only 3 fish. Measure."
    assert error.notice.to_json()["code"] == "few"
    with pytest.raises(ValueError) as reversed_period:
        Period.parse("2024-05", "2024-01")
    assert str(reversed_period.value).remedy == "Give the earlier month first."


def test_what_was_released_gives_the_same_json():
    assert Notice("a", "Plain.").to_json() == {"code": "a", "message": "Plain."}
    advice = sentence("mesh", "Use %(mesh)s mm.", keys=["TLN"], mesh=89)
    assert advice.to_json() == {
        "code": "mesh",
        "message": "Use 89 mm.",
        "pattern": "Use %(mesh)s mm.",
        "values": {"mesh": "89"},
        "species": ["TLN"],
    }
    assert str(dataclasses.replace(advice, values={"mesh": "95"})) == "Use 95 mm."


def test_the_text_of_a_sentence_serves_as_a_key():
    advice = sentence("mesh", "Use %(mesh)s mm.", mesh=89)
    assert {str(advice), str(advice), "Use 89 mm."} == {"Use 89 mm."}


def test_sentences_of_one_text_differ_by_their_species():
    one, same, other = (sentence("spare", "Spare it.", keys=[key]) for key in ("A", "A", "B"))
    assert (one != same, one != other, one != "Spare it.") == (False, True, False)
