"""Entering records: how few taps, and what is blocked or asked."""

import re

from playwright.sync_api import expect

from cedrs.registry.models import FishingDays, Site, Species, WaterLevel
from cedrs.surveys.models import Catch, FrameNet, FrameSurvey, LandingDay, Length, Net, Trip
from tests.support.device import Device
from tests.support.district import PASSWORD
from tests.system.tablet import SNAKEHEAD, TILAPIA


def rows(model, *fields, **which):
    return sorted(model.objects.filter(**which).exclude(state="withdrawn").values_list(*fields))


def test_a_repeat_canoe_takes_at_most_15_taps_and_a_zero_catch_one(app, district):
    nets = [{"mesh_mm": 76, "pieces": 10}, {"mesh_mm": 89, "pieces": 5}]
    catches = [{"species": code, "weight_kg": 3} for code in ("TLM", "FSS")]
    earlier = Device(district.colleague, district.site)
    last = {"date": "2024-02-15", "gear": "gillnet", "crew": 2, "hours": 11, "nets": nets}
    earlier.send(
        *(earlier.trip(craft=craft, catches=catches, **last) for craft in ("Queen", "King"))
    )
    app.send()
    app.home()
    app.start_day()

    app.taps = 0
    app.tap("One more canoe", "Queen")
    app.type(TILAPIA, "12,5")
    app.type(SNAKEHEAD, "3.5")
    app.measure(TILAPIA, 18, 18, 19.5)
    app.tap(SNAKEHEAD, "35 cm")
    app.save_trip()
    print(f"Taps beside one for each of 4 fish: {app.taps - 4}")
    assert app.taps <= 15 + 4

    app.tap("King", "No catch")
    app.sees("Interviews: 2")
    app.send()
    today = {"trip__landing_day__date": "2024-03-01"}
    assert rows(Catch, "trip__craft", "weight_kg", **today) == [("Queen", 3.5), ("Queen", 12.5)]
    assert rows(Net, "mesh_mm", "pieces", trip__craft="Queen", **today) == [(76, 10), (89, 5)]
    assert rows(Length, "species__code", "length_cm", "count") == [
        ("FSS", 35, 1),
        ("TLM", 18, 2),
        ("TLM", 19.5, 1),
    ]
    assert rows(Trip, "craft", "crew", "hours", "gear__name", landing_day__date="2024-03-01") == [
        (craft, 2, 11, "gillnet") for craft in ("King", "Queen")
    ]
    assert LandingDay.objects.get(date="2024-03-01").trips_landed is None, "the day is not finished"


def test_impossible_values_block_and_unlikely_ones_ask(app):
    Species.objects.filter(code="TLM").update(max_length_cm=24)
    app.send()
    app.home()
    app.start_day()
    app.new_craft("<b>A</b>")
    app.tap("Save the trip")
    app.sees("Enter the weight of the catch")
    app.tap("OK")
    app.add_species(TILAPIA, "")
    weight = app.page.locator(".catch input")
    for typed, words in [
        ("-2", "cannot be below 0"),
        ("2kg", "one number"),
        ("1,250", "Write 1.25 or 1250"),
    ]:
        weight.fill(typed)
        app.tap("Save the trip")
        app.sees(words)
        expect(weight).to_be_focused()
    weight.fill("0,1")
    app.tap("+ Other mesh")
    app.keys("3,5")
    app.tap("Save the trip")
    app.sees("Fill this in")
    app.keys("4")

    app.measure(TILAPIA)
    app.tap("Longer", "24.5 cm")
    app.sees("The limit is 24 cm")
    app.tap("Go back and check", *["24 cm"] * 5, "20 cm", "Undo 20")
    app.sees("5 / 40")
    app.tap("Save the trip")
    # By hand: 5 × 0.6 × 24³ / 100 g.
    app.sees("weigh at least 0.41 kg, but the catch is 0.1 kg")
    app.sees("A mesh of 3.5 mm is unlikely")
    app.tap("Yes, it is right")

    app.page.locator(".chip.met").tap()
    app.tap("One more canoe", "No catch")
    app.sees("<b>A</b> was already interviewed")
    app.tap("Yes, it is right", "Finish the day")
    app.sees("more interviews (2) than canoes counted (1)")
    app.tap("Go back and check", "One more canoe", "Finish the day")
    app.send()
    assert rows(Trip, "repeat_trip", "state") == [(False, "accepted"), (True, "accepted")]
    assert (rows(Length, "length_cm", "count"), LandingDay.objects.get().trips_landed) == (
        [(24, 5)],
        2,
    )


def test_details_go_with_the_right_fish(app):
    app.start_day()
    app.new_craft("A")
    app.tap("+ 89 mm · 3½″")
    app.keys("4")
    app.add_species(TILAPIA, "5")
    app.measure(TILAPIA, 15, 16)
    app.tap("89 mm", "Sex, weight…")
    app.page.get_by_label(re.compile("^Sex")).select_option("Female")
    app.page.get_by_label("Maturity").select_option("4")
    app.type("Weight, g", "150,5")
    app.tap("20 cm", "21 cm", "Take a fish away", "15 cm")
    expect(app.page.locator("rect:not([height='0'])")).to_have_count(3)
    app.save_trip()
    app.tap("1. A", exact=False)
    app.tap("Change")
    app.type("Mesh, mm", "102")
    app.save_trip()
    app.send()
    assert rows(Length, "length_cm", "mesh_mm", "sex", "maturity_stage", "weight_g") == [
        (16, None, "", "", None),
        (20, 102, "F", "4", 150.5),
        (21, 102, "F", "4", None),
    ]


def test_surveys_and_a_day_without_fishing(app):
    app.tap("Frame survey")
    app.type("Craft that fished that day", "13")
    app.tap("+ 76 mm · 3″")
    app.keys("40")
    app.tap("Save", "Fishing days")
    app.page.get_by_label("Month").first.select_option("Feb 2024")
    app.page.locator("input[inputmode]").fill("30")
    app.sees("cannot be above 29")
    app.page.locator("input[inputmode]").fill("27")
    app.tap("Save", "Water level")
    app.type("Level, m", "3,25")
    app.tap("Save")
    app.start_day()
    app.tap("One more canoe", "No fishing today", "Bad weather")
    app.sees("That count will be erased")
    app.tap("Yes, it is right")
    app.sees("The day is finished")
    app.send()
    assert (FrameSurvey.objects.get().active_craft, rows(FrameNet, "mesh_mm", "pieces")) == (
        13,
        [(76, 40)],
    )
    assert FishingDays.objects.get(month="2024-02-01").fishing_days == 27
    assert WaterLevel.objects.get(date="2024-03-01").level_m == 3.25
    assert rows(LandingDay, "trips_landed", "no_fishing") == [(0, "weather")]


def test_a_day_sent_from_the_wrong_site_moves_and_a_wrong_trip_is_deleted(app, district):
    app.start_day()
    app.first_trip("A")
    app.new_craft("B")
    app.tap("No catch")
    app.type("Canoes landed", "9")
    app.tap("Finish the day")
    Site.objects.create(reservoir=district.reservoir, name="Spill")
    app.send()

    app.open_day()
    app.tap("2. B", exact=False)
    app.tap("Delete", "Yes", "Change site or date")
    app.page.get_by_label("Landing site").select_option("Spill")
    app.tap("Save")
    app.send()
    app.queue_holds(0)
    assert rows(Trip, "craft", "landing_day__site__name") == [("A", "Spill")]
    assert rows(LandingDay, "site__name", "trips_landed") == [("Dam", None), ("Spill", 9)]


def test_a_second_touch_or_the_back_button_records_nothing(app):
    def touch_twice(name):
        app.control(name).tap(trial=True)
        box = app.control(name).bounding_box()
        touch = {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}
        # The page's timers stand still, so a busy machine cannot part the two touches.
        app.page.clock.pause_at(app.page.evaluate("Date.now()") / 1000 + 5)
        for _ in range(2):
            app.page.touchscreen.tap(**touch)
        app.page.clock.resume()

    app.start_day()
    app.first_trip()
    app.tap("One more canoe")
    app.page.locator(".chip.met").tap()
    touch_twice(f"Measure: {TILAPIA}")
    app.sees("0 on this trip")
    app.page.go_back()
    app.tap("Start a landing day")
    touch_twice("Start")
    expect(app.page.get_by_role("dialog")).to_be_hidden()
    expect(app.control("Finish the day")).to_be_visible()


def test_what_is_typed_or_chosen_is_what_is_sent(app, district):
    earlier = Device(district.colleague, district.site)
    last = {"date": "2024-02-15", "crew": 2, "hours": 10, "nets": [{"mesh_mm": 76, "pieces": 9}]}
    earlier.send(earlier.trip(craft="A", **last))
    app.send()
    app.network.connected = False
    app.home()
    app.start_day()
    method = app.page.get_by_label(re.compile("^Method"))
    for name in ("drift", "bottom"):
        app.new_craft(name)
        method.select_option("Another…")
        method.fill(name)
        app.tap("No catch")
    app.new_craft("a")
    for name in ("drift", "bottom"):
        method.select_option(name)
        expect(method).to_have_value(name)
    app.type("Crew", "3")
    app.tap("Use its nets of 15 Feb 2024", "Back", "Finish the day")
    app.sees("Trips that are not saved will not be sent: 1")
    app.tap("Go back and check")
    app.tap("3. a", exact=False)
    app.tap("Change site or date")
    app.page.get_by_label("Date").fill("2024-02-29")
    app.tap("Save")
    app.tap("1. a", exact=False)
    app.tap("No catch")
    app.network.connected = True
    app.send()
    moved = Trip.objects.get(landing_day__date="2024-02-29")
    assert (moved.method, moved.crew, moved.hours, moved.nets.get().pieces) == ("bottom", 3, 10, 9)


def test_an_officer_types_a_paper_entry_without_the_mouse(district, live_server, page):
    page.goto(f"{live_server.url}/login/?next=/sheets/")
    keyboard = page.keyboard

    def fill(first_field, text):
        """Tabs and the closing Enter are in the text."""
        expect(page.get_by_label(first_field, exact=True)).to_be_focused()
        with page.expect_navigation():
            for keys in re.split(r"([\t\n])", text):
                keyboard.press({"\t": "Tab", "\n": "Enter"}[keys]) if keys in (
                    "\t",
                    "\n",
                ) else keyboard.type(keys)

    fill("Username", f"officer\t{PASSWORD}\n")
    fill("Site", "Tis\t1/3/2024\t10\n")
    species = "".join(f"\t{code}\t2,5\t20 21x2" for code in ("TLM", "TLN", "FSS", "ETS"))
    fill("Craft", f"A\tgill\t\t2\t11\t\t76x10{species}\n")
    expect(page.get_by_role("status")).to_contain_text("Trip of A at Dam, 1 March 2024: saved.")
    fill("Craft", "B\t\t\t\t\t\t\tTLM\t4\n")
    assert rows(Trip, "craft", "gear__name", "crew") == [
        ("A", "gillnet", 2),
        ("B", "gillnet", None),
    ]
    assert (Catch.objects.count(), Length.objects.count()) == (5, 8)
    assert str(LandingDay.objects.get(trips_landed=10).date) == "2024-03-01"
