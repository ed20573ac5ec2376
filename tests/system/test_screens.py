"""Every screen, for accessibility and fit. CEDRS_TEST_SCREENSHOTS names a folder for pictures."""

import os
import re

import pytest
from playwright.sync_api import expect

from cedrs.field.models import Submission
from cedrs.surveys.models import FrameSurvey, LandingDay, Trip
from tests.support import ROOT
from tests.support.device import Device, tilapia
from tests.support.district import PASSWORD, logged_in
from tests.support.office_pages import correct, rule
from tests.system.accessibility import inspect
from tests.system.tablet import SIZES

SMALL_TARGETS = """() => [...document.querySelectorAll("a, button, input, select, summary")]
    .filter((one) => one.checkVisibility())
    .map((one) => [one.outerHTML.slice(0, 90), one.getBoundingClientRect()])
    .filter(([, box]) => Math.min(box.width, box.height) < 48 || box.right > screen.width)"""
WORDS = "async (code) => (await import(`/static/field/js/lang/${code}.js`)).default"


def test_every_language_has_every_phrase_and_each_is_used(app):
    words = {code: app.page.evaluate(WORDS, code) for code in ("en", "si", "ta")}
    slots = [
        {key: sorted(re.findall(r"{\w+}", text)) for key, text in one.items()}
        for one in words.values()
    ]
    assert slots[0] == slots[1] == slots[2]
    source = "".join(
        path.read_text()
        for path in (ROOT / "cedrs/field/static/field/js").rglob("*.js")
        if path.parent.name != "lang"
    )
    assert set(re.findall(r'\bt\("([\w:]+)"', source)) <= set(words["en"])
    composed = re.compile(r"own_name|(kind|status|reason)_|\w+:")
    assert [
        key for key in words["en"] if f'"{key}"' not in source and not composed.match(key)
    ] == []


@pytest.mark.parametrize(
    ("language", "size"),
    [("en", "phone"), ("si", "phone"), ("ta", "phone"), ("en", "tablet")]
    + [(code, "tablet") for code in ("si", "ta") if os.environ.get("CEDRS_TEST_SCREENSHOTS")],
)
def test_the_field_apps_screens(district, live_server, open_tablet, language, size):
    earlier = Device(district.colleague, district.site)
    habits = {"date": "2024-02-15", "gear": "gillnet", "method": "normal", "crew": 2, "hours": 11}
    nets = [{"mesh_mm": 76, "pieces": 10}, {"mesh_mm": 89, "pieces": 5}]
    catches = [{"species": code, "weight_kg": 3} for code in ("TLM", "FSS", "ETS")]
    craft = ["HB-1", "HB-12", "HB-7", "සුරංගා", "கடல் ராணி"]
    earlier.send(*(earlier.trip(craft=c, nets=nets, catches=catches, **habits) for c in craft))
    earlier.send(earlier.record("water_level", level_m=4))
    # These measure what is drawn, so they use the browser that tablets have.
    app = open_tablet(live_server.url, whole_browser=True, size=size)
    page, words = app.page, app.page.evaluate(WORDS, language)
    numbers = iter(range(1, 100))

    def look(name):
        inspect(page, f"{size}-{language}-{next(numbers):02}-{name}")
        assert page.evaluate(SMALL_TARGETS) == [], name
        assert page.evaluate("document.documentElement.scrollWidth") == SIZES[size]["width"], name
        assert not re.search(r"undefined|NaN|null|[{}]", page.inner_text("body")), name

    def tap(*keys):
        app.tap(*(words[key] for key in keys))

    def send():
        page.locator(".queue").tap()
        tap("send_now")
        expect(app.control(words["send_now"])).to_be_enabled()

    tap("own_name")
    page.get_by_label(words["username"]).fill("enumerator")
    page.get_by_label(words["password"]).fill("wrong")
    tap("log_in")
    app.sees(words["error:wrong_password"])
    look("login")
    page.get_by_label(words["password"]).fill(PASSWORD)
    tap("log_in", "start_day")
    look("new-day")
    tap("start", "no_fishing")
    look("no-fishing")
    tap("reason_dry")
    app.sees(words["day_finished"])
    look("dry-day")
    tap("there_was_fishing", "one_more", "one_more", "one_more")
    app.tap("HB-7")
    page.locator(".catch input").nth(0).fill("12,5")
    page.locator(".catch input").nth(1).fill("3")
    look("repeat-trip")
    page.locator(".catch a").first.tap()
    for at in (22, 24, 25, 25, 26, 26, 26, 27, 27, 28, 31):
        page.locator(".grid button").nth(at).tap()
    look("lengths")
    tap("more_details")
    look("length-details")
    tap("save_trip")
    app.tap(f"+ {words['other_craft']}")
    page.get_by_label(words["craft"]).fill("HB-7")
    page.get_by_label(words["crew"]).fill("2,5")
    look("new-trip")
    page.get_by_label(words["crew"]).fill("200")
    app.tap(f"+ {words['other_species']}")
    look("species")
    tap("back", "no_catch")
    look("question")
    tap("it_is_right")
    app.sees(words["interview_a_canoe"])
    look("day")
    tap("finish_day", "kind_frame")
    page.locator(".chip").first.tap()
    tap("save")
    look("frame")
    tap("back", "kind_fishing_days")
    look("fishing-days")
    tap("back", "kind_water_level")
    page.get_by_label(words["level_m"]).fill("3,5")
    look("water-level")
    tap("save")
    send()
    rule(logged_in(district.officer), Trip.objects.get(crew=200), "return", "A crew of 200?")
    send()
    look("queue")
    page.locator("a[href^='#/trip']").tap()
    look("returned-trip")
    page.locator(".queue").tap()
    page.locator("a[href^='#/compare']").tap()
    look("conflict")
    app.home()
    look("home")
    tap("settings")
    look("settings")


def test_the_offices_pages(district, live_server, page):
    tablet, other = (Device(u, district.site) for u in (district.enumerator, district.colleague))
    fish = [
        {"species": "TLM", "length_cm": cm, "count": 2} for cm in (17, 18, 18.5, 19, 20, 21, 95)
    ]
    trip = tablet.trip(
        60, craft="HB-7", gear="gillnet", nets=[{"mesh_mm": 76, "pieces": 9}], lengths=fish
    )
    tablet.send(trip | {"comment": "One very big fish."}, tablet.trip(craft="HB-1"))
    tablet.send(tablet.record("count", trips_landed=12), tablet.record("frame", active_craft=13))
    other.send(other.record("count", trips_landed=15), other.record("water_level", level_m=3.5))
    office, stored = logged_in(district.officer), Trip.objects.get(craft="HB-7")
    correct(office, "trip", stored, rows__0__weight_kg="16", reason="Misheard")
    tablet.send(tablet.edited(trip, catches=tilapia(18)))
    rule(office, FrameSurvey.objects.get(), "return", "Please count the meshes.")

    page.goto(f"{live_server.url}/login/")
    page.get_by_label("Username").fill("administrator")
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Log in").click()
    reservoir = f"reservoirs/{district.reservoir.pk}"
    for name, route in {
        "review": "review/",
        "trip": f"records/trip/{stored.pk}/",
        "count": f"records/count/{LandingDay.objects.get().pk}/",
        "correct": f"records/trip/{stored.pk}/correct/",
        "conflict": f"review/conflicts/{Submission.objects.get(fate='conflict').pk}/",
        "paper-entry": "sheets/",
        "paper-trip": f"sheets/trip/?site={district.site.pk}&date=2024-03-01",
        "paper-frame": "sheets/frame/",
        "tablet-file": "sheets/tablet-file/",
        "manage": "manage/",
        "reservoir": f"manage/{reservoir}/",
        "site": f"manage/{reservoir}/sites/{district.site.pk}/",
        "enumerator": f"manage/enumerators/{district.enumerator.pk}/",
        "parameters": f"{reservoir}/parameters/",
        "account": "account/",
        "password": "account/password/",
    }.items():
        assert page.goto(f"{live_server.url}/{route}").ok
        inspect(page, f"office-{name}")

    page.goto(f"{live_server.url}/account/")
    requested = []
    page.on("request", lambda request: requested.append(request.url))
    page.get_by_role("link", name="API").click()
    expect(page.get_by_text("Send entries")).to_be_visible()
    assert all(url.startswith((live_server.url, "data:")) for url in requested)
