"""A morning's landings on a real server process, through every fault of the link."""

import json
import re
from collections import Counter
from urllib.request import Request, urlopen

import pytest
from playwright.sync_api import expect

from tests.support import ROOT
from tests.support.district import PASSWORD
from tests.system.tablet import SNAKEHEAD, TILAPIA

PREPARE = "from tests.support.district import make_district; make_district()"


def serve(installation):
    installation.environment["PYTHONPATH"] = str(ROOT)
    installation.run("shell", "--command", PREPARE)
    return installation.start("serve", "--port", "0").stdout.readline().split()[-1].rstrip("/")


def script_for(url):
    def call(route, body=None, **headers):
        data = body and json.dumps(body).encode()
        headers["Content-Type"] = "application/json"
        with urlopen(Request(f"{url}/api/v1/{route}", data, headers)) as response:
            return json.load(response)

    token = call("tokens/", {"username": "officer", "password": PASSWORD})["token"]
    return lambda route: call(route, Authorization=f"Bearer {token}")


def test_the_app_can_be_installed(district, live_server, open_tablet):
    # The headless shell installs nothing, and so finds no fault.
    app = open_tablet(live_server.url, whole_browser=True).log_in()
    session = app.browser.new_cdp_session(app.page)
    assert session.send("Page.getInstallabilityErrors")["installabilityErrors"] == []


def lengths_of(number):
    return [12 + number / 2, 18, 18]


@pytest.mark.parametrize(
    ("size", "zone", "installation"),
    [("tablet", "Asia/Colombo", "server"), ("phone", "UTC", "migrated_laptop")],
)
def test_twenty_trips_survive_a_restart_and_a_lost_reply(
    request, open_tablet, size, zone, installation
):
    url = serve(request.getfixturevalue(installation))
    read = script_for(url)
    march = (
        f"reservoirs/{read('reservoirs/')['results'][0]['id']}/estimate/?from=2024-03&to=2024-03"
    )
    assert read(march)["total"]["catch_kg"]["value"] is None

    app = open_tablet(url, size=size, zone=zone).log_in()
    first_load = sum(size for path, size in app.network.delivered if not path.endswith(".woff2"))
    print(f"First load before fonts: {first_load:,} bytes")
    assert first_load < 300_000

    app.network.connected = False
    app.restart()
    app.start_day()
    for number in range(1, 21):
        app.tap("One more canoe")
        app.new_craft(f"C{number}")
        app.tap("+ 76 mm · 3″")
        app.keys(str(number))
        if number == 1:
            app.add_species(TILAPIA, "1,5")
            app.add_species(SNAKEHEAD, "2")
        else:
            app.type(TILAPIA, f"{number},5")
        app.measure(TILAPIA, *lengths_of(number))
        if number == 20:
            # The battery dies with the last trip still open.
            app.sees("60 / 40")
            app.restart()
            app.open_day()
            app.tap("20. C20", exact=False)
        app.save_trip()
    app.type("Canoes landed", "25")
    app.tap("Finish the day")
    app.sees("Start a landing day")
    app.queue_holds(21)
    app.restart()
    app.queue_holds(21)
    assert read("trips/")["count"] == 0

    batches = []

    def lose_second_reply(path, sent, reply):
        if path.endswith("/sync/") and json.loads(sent)["records"]:
            batches.append(sent)
            app.network.connected = len(batches) < 2
        return reply if app.network.connected else None

    app.network.tamper, app.network.connected = lose_second_reply, True
    app.send()
    app.sees("The office cannot be reached")
    app.queue_holds(11)
    assert read("trips/")["count"] == 19, "the server stored more than the tablet heard of"

    app.network.tamper, app.network.connected = None, True
    app.send()
    app.sees("The office has everything")

    def stored_trips():
        trips = read("trips/")["results"]
        assert [trip["craft"] for trip in trips] == [f"C{number}" for number in range(1, 21)]
        for number, trip in enumerate(trips, 1):
            assert (trip["date"], trip["state"], trip["doubted_parts"]) == (
                "2024-03-01",
                "accepted",
                [],
            )
            assert [(net["mesh_mm"], net["pieces"]) for net in trip["nets"]] == [(76, number)]
            assert [row["weight_kg"] for row in trip["catches"]] == (
                [number + 0.5] if number > 1 else [1.5, 2]
            )
            fish = {row["length_cm"]: row["count"] for row in trip["lengths"]}
            assert fish == Counter(lengths_of(number))
        return trips

    stored_trips()
    # By hand: 222 kg in 20 interviews, 25 trips a day, 20 fishing days.
    assert read(march)["total"]["catch_kg"]["value"] == pytest.approx(222 / 20 * 25 * 20)

    app.open_day()
    app.tap(re.compile(r"^1\. C1 "), "Change")
    app.type("Crew", "3")
    app.save_trip()
    expect(app.control(re.compile(r"^1\. C1 "))).to_contain_text("Sent")
    assert stored_trips()[0]["crew"] == 3
