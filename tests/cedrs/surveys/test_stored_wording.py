"""Doubts, sources and reasons keep their code and pattern beside their English."""

import re

import pytest
from django.db import connection
from django.utils import translation

from assessment.messages import Message, MessageJson
from cedrs.common.models import reason_of
from cedrs.common.wording import in_words
from cedrs.registry.models import District
from cedrs.surveys.intake import withdraw_source
from cedrs.surveys.models import Catch, LandingDay, Length, Source, Trip
from cedrs.surveys.review import hold_back
from cedrs.surveys.screening import screen_landing_days, screen_trips
from tests.support.shapes import assert_shape
from tests.support.small_survey import SMALL

pytestmark = pytest.mark.django_db
DOUBTFUL = {
    "catches": SMALL["catches"].replace("3.5", "3500"),
    "lengths": "trip_id,species,length_cm,mesh_mm\na,TLM,232,3",
    "landing_days": SMALL["landing_days"].replace(",10", ",1"),
}
DOUBTED = (Catch, Length, LandingDay)


def as_release_0_1_stored_it():
    for model in DOUBTED:
        model.objects.update(doubts_wording=None)
        model.history.update(doubts_wording=None, history_change_reason_wording=None)
    Source.objects.update(description_wording=None)


def test_each_doubt_and_the_reason_for_the_flag_have_a_code(load):
    load(**DOUBTFUL)
    catch, fish, day = (model.objects.get(state="flagged") for model in DOUBTED)
    assert catch.doubts_message.code == "catch_beyond_gear"
    assert day.doubts_message.values == {"interviews": "2", "counted": "1"}
    parts = fish.doubts_message.values.values()
    assert [part.code for part in parts] == ["unlikely_mesh", "fish_too_long"]
    for record in (catch, fish, day):
        assert_shape(record.doubts_wording, MessageJson)
        first, flagged = record.history.order_by("history_id")
        assert reason_of(first).to_json() == record.source.description_wording
        assert reason_of(flagged).code == "flagged_by_checks"
        assert (first.doubts_wording, flagged.doubts_wording) == (None, record.doubts_wording)


def test_a_cleared_record_keeps_no_wording(load):
    load(**DOUBTFUL)
    load()
    for model in DOUBTED:
        assert not model.objects.filter(doubts="", doubts_wording__isnull=False)


def test_a_record_that_its_file_holds_back_is_inserted_with_a_wording(load):
    load(catches="trip_id,species,weight_kg,review\na,TLM,2,flagged\nc,TLM,8,", lengths=None)
    held, accepted = Catch.objects.order_by("weight_kg")
    assert (held.doubts_message.code, accepted.doubts_wording) == ("held_by_file", None)


def test_the_same_doubts_as_release_0_1_stored_are_no_change(load):
    load(**DOUBTFUL)
    as_release_0_1_stored_it()

    def stored():
        return [(list(m.objects.order_by("pk").values()), m.history.count()) for m in DOUBTED]

    before = stored()
    screen_trips(list(Trip.objects.values_list("pk", flat=True)))
    screen_landing_days(list(LandingDay.objects.values_list("pk", flat=True)))
    assert stored() == before


def test_old_text_stays_without_a_pattern_when_it_is_copied_or_added_to(load):
    load(**DOUBTFUL)
    as_release_0_1_stored_it()
    doubt = Message("replaced", "A file replaced it.")
    for _ in range(2):
        hold_back(
            record=Catch.objects.get(state="flagged"), state="flagged", reason="", doubt=doubt
        )
    old, new = Catch.objects.get(state="flagged").doubts_message.values.values()
    assert (old.pattern, new.code) == (None, "replaced")
    with translation.override("ta"):
        assert "gear" in old and "gear" not in in_words(old)

    (trip := Trip.objects.get(reference="c")).save_as(None, "Checked")
    assert reason_of(trip.history.earliest("history_id")).pattern is None


def test_a_persons_words_are_not_translated_even_if_they_read_like_ours(load):
    note = "Flagged by the checks"
    load()
    withdraw_source(source=Source.objects.get(), user=None, reason=note)
    (district := District(name="West")).save_as(None, note)
    district.delete_as(None, note)
    Source.objects.create(description=note)
    versions = [Trip.history.latest("history_id"), *District.history.filter(name="West")]
    texts = [*map(reason_of, versions), Source.objects.latest("pk").description_message]
    with translation.override("ta"):
        assert in_words(Message.from_stored(note, None)) != note
        assert list(map(in_words, texts)) == [note] * 4


def test_taking_back_a_correction_restores_the_doubts_with_their_wording(load):
    load(**DOUBTFUL)
    day = LandingDay.objects.get(state="flagged")
    hold_back(record=day, state="flagged", reason="", doubt=Message("asked", "Ask again."))
    load()
    withdraw_source(source=Source.objects.latest("pk"), user=None, reason="A slip")
    restored = LandingDay.objects.get(state="flagged")
    assert restored.doubts_wording == day.doubts_wording is not None


def test_a_wording_column_is_added_without_reading_or_copying_the_table():
    field = Length._meta.get_field("doubts_wording")
    editor = connection.schema_editor(collect_sql=True)
    editor.deferred_sql = []
    editor.add_field(Length, field)
    [statement] = editor.collected_sql
    assert statement.endswith(f'ADD COLUMN "doubts_wording" {field.db_type(connection)} NULL;')


def test_a_dispute_keeps_its_wording_as_a_doubt_of_its_day(tablet):
    tallies = [{"trips_landed": 12}, {"no_fishing": "weather"}, {"trips_landed": 5}]
    tablet.send(*(tablet.record("count", **tally) for tally in tallies))
    day = LandingDay.objects.get()
    assert day.dispute == "The tablets disagree: no fishing (bad weather) and 5 trips and 12 trips."
    assert (day.dispute_message.code, day.doubts_wording) == (
        "tablets_disagree",
        day.dispute_wording,
    )
    assert day.source.description_message.code == "field_record"
    with translation.override("ta"):
        assert not re.search("[a-z]", in_words(day.doubts_message))


def test_a_new_day_is_inserted_with_the_wording_of_its_dispute(tablet):
    tablet.send(tablet.record("count", trips_landed=4, shared_by=2))
    first = LandingDay.history.earliest("history_id").instance
    assert first.dispute_message.code == "shared_count_incomplete"
