"""The queue through everything that can happen between a tablet and the office."""

import json

from playwright.sync_api import expect

from cedrs.accounts.models import Token
from cedrs.field.models import Entry, Installation, Submission
from cedrs.surveys.models import Catch, LandingDay, Trip
from tests.support.commands import run_json
from tests.support.district import logged_in
from tests.support.office_pages import correct, rule
from tests.system.tablet import TILAPIA


def weights():
    return sorted(Catch.objects.exclude(state="withdrawn").values_list("weight_kg", flat=True))


def record_offline(app):
    app.network.connected = False
    app.start_day()
    app.first_trip("A", "6")
    app.tap("One more canoe", "Finish the day")
    # The home screen comes only once the day is saved.
    app.sees("Start a landing day")
    app.queue_holds(2)


def change_weight(app, kg):
    app.open_day()
    app.tap("1. A", exact=False)
    app.type(TILAPIA, kg)
    app.save_trip()


def test_the_queue_survives_an_expired_login_and_a_logout(app):
    record_offline(app)
    Token.objects.all().delete()
    app.network.connected = True
    app.restart()
    app.sees("Your login has ended")
    app.open_day()
    app.tap("1. A", exact=False)
    app.type("Comment for the officer", "Scale broken")
    app.save_trip()
    change_weight(app, "7")
    app.home()
    app.log_out()
    app.queue_holds(2)
    app.log_in("colleague")
    app.queue_holds(0)
    assert (weights(), {entry.recorded_by for entry in Entry.objects.all()}) == (
        [7],
        {"enumerator"},
    )
    assert Submission.objects.get(entry__kind="trip").comment == "Scale broken"
    for username, days in (("enumerator", 1), ("stranger", 0)):
        app.log_out()
        app.log_in(username)
        expect(app.page.locator(".item")).to_have_count(days)


def test_the_queue_survives_an_update_of_the_app(app):
    record_offline(app)

    def newer_app(path, sent, reply):
        renamed = reply.replace(b"Start a landing day", b"Begin a landing day")
        return renamed.replace(b'CACHE = "cedrs-field-', b'CACHE = "cedrs-field-2')

    app.network.refused, app.network.tamper, app.network.connected = "/api/", newer_app, True
    app.page.reload()
    app.tap("A new version is ready", exact=False)
    app.sees("Begin a landing day")
    app.network.connected = False
    app.restart()
    app.sees("Begin a landing day")
    app.queue_holds(2)
    assert (len(app.page.evaluate("caches.keys()")), weights()) == (1, [])
    app.network.refused, app.network.connected = None, True
    app.send()
    assert weights() == [6]


def test_the_queue_goes_by_file_and_later_by_sync_without_doubling(app):
    record_offline(app)
    app.page.locator(".queue").tap()
    with app.page.expect_download() as download:
        app.tap("Save to a file")
    assert run_json("import_queue", download.value.path())["counts"]["stored"] == 2
    app.queue_holds(2)
    change_weight(app, "7")
    app.network.connected = True
    app.send()
    app.queue_holds(0)
    assert (weights(), LandingDay.objects.get().trips_landed) == ([7], 1)


def test_only_the_servers_own_word_empties_the_queue(app):
    record_offline(app)
    app.network.connected = True
    unrelated = {
        "results": [{"status": "stored"}] * 2,
        "entries": [],
        "missing": [],
        "server_time": "2024",
    }
    for portal in (b"<html>Buy more data</html>", b"{}", json.dumps(unrelated).encode()):
        app.network.tamper = lambda path, sent, reply, portal=portal: (
            portal if "sync" in path else reply
        )
        app.send()
        expect(app.page.locator(".item")).to_have_count(2)
    app.network.tamper = None
    app.send()
    app.queue_holds(0)


def test_a_refused_record_stays_with_its_reason_until_it_can_go(app, district):
    record_offline(app)
    app.open_day()
    app.new_craft("B")
    app.tap("No catch")
    district.enumerator.reservoirs.clear()
    app.network.connected = True
    app.send()
    app.sees("This is not one of your reservoirs")
    app.sees("Dam, Tissawewa")
    app.tap("Trip: B", exact=False)
    app.tap("Delete", "Yes")
    app.send()
    app.queue_holds("2 !")
    district.enumerator.reservoirs.add(district.reservoir)
    app.send()
    app.queue_holds(0)
    assert (weights(), Trip.objects.count()) == ([6], 1)


def test_records_for_another_installation_are_kept_and_not_sent(app):
    record_offline(app)
    Installation.objects.all().delete()
    app.network.connected = True
    app.send()
    app.sees("recorded for another server")
    assert weights() == []


def test_what_a_restored_server_lacks_is_sent_again(app):
    app.start_day()
    app.first_trip()
    app.send()
    for model in (Submission, Entry, Catch, Trip):
        model.objects.all().delete()
    app.send()
    assert weights() == [6]


def test_a_note_arrives_and_is_answered_and_a_conflict_is_settled(app, district):
    office = logged_in(district.officer)
    record_offline(app)
    app.network.connected = True
    app.send()
    rule(office, Trip.objects.get(), "return", "Was it <i>really</i> 6?")
    app.send()
    app.queue_holds("1 !")
    app.sees("Was it <i>really</i> 6?")
    change_weight(app, "7")
    app.send()
    app.queue_holds(0)
    assert (weights(), Trip.objects.get().state) == ([7], "accepted")

    for choice, office_kg, tablet_kg, kept in (
        ("The office's is right", 8, 9, 8),
        ("Mine is right", 10, 11, 11),
    ):
        correct(office, "trip", Trip.objects.get(), rows__0__weight_kg=str(office_kg))
        change_weight(app, str(tablet_kg))
        app.send()
        app.tap("Trip: A", exact=False)
        expect(app.page.locator(".differs td")).to_have_text([f"{tablet_kg} kg", f"{office_kg} kg"])
        app.tap(choice)
        app.sees("The office has everything")
        assert (weights(), Submission.objects.filter(fate="conflict").count()) == ([kept], 0)


def test_a_correction_that_arrives_during_an_edit_is_not_written_over(app, district):
    app.start_day()
    app.first_trip()
    app.tap("1. A", exact=False)
    app.type("Comment for the officer", "Half done")
    app.send()
    correct(logged_in(district.officer), "trip", Trip.objects.get(), rows__0__weight_kg="8")
    app.send()
    app.tap("Trip: A", exact=False)
    app.save_trip()
    app.send()
    app.sees("Conflict")
    assert weights() == [8]


def test_a_second_window_takes_over_and_a_full_disk_is_said_at_once(app):
    app.start_day()
    second = app.browser.new_page()
    second.goto(app.page.url)
    app.sees("open in another window")
    app.tap("Use it here")
    app.sees("Canoes landed")
    # The reload starts a sync, whose own write would move the warning and the button under it.
    app.send()
    app.open_day()
    tally = app.page.get_by_label("Canoes landed")
    app.page.evaluate("""() => {
        window.put = IDBObjectStore.prototype.put;
        IDBObjectStore.prototype.put = () => { throw new DOMException("", "QuotaExceededError"); };
    }""")
    app.tap("One more canoe")
    app.sees("could not store your last change")
    expect(tally).to_have_value("1")
    app.page.evaluate("() => { IDBObjectStore.prototype.put = window.put; }")
    app.tap("One more canoe")
    expect(tally).to_have_value("2")
    expect(app.page.get_by_text("could not store")).to_be_hidden()
    app.restart()
    app.open_day()
    expect(app.page.get_by_label("Canoes landed")).to_have_value("2")
