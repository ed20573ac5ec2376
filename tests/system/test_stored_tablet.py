import json

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from cedrs.accounts.models import Token
from cedrs.surveys.models import Catch
from tests.support import RELEASES
from tests.support.commands import run

# As that release's app made it, and not with today's code.
PUT_BACK = """({ version, settings, records }) => new Promise((resolve) => {
    const opening = indexedDB.open("cedrs-field", version);
    opening.onupgradeneeded = ({ target: { result: database } }) => {
        const store = database.createObjectStore("records", { keyPath: "id" });
        records.forEach((record) => store.put(record));
        database.createObjectStore("settings").put(settings, "all");
    };
    opening.onsuccess = () => resolve(opening.result.close());
})"""


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_a_tablet_of_each_release_sends_its_queue_and_keeps_its_draft(
    release, transactional_db, live_server, page
):
    run("restore", release / "backup.zip")
    Token.objects.update(used_at=timezone.now())
    page.goto(f"{live_server.url}/login/")
    page.evaluate(PUT_BACK, json.loads((release / "tablet.json").read_bytes()))
    with page.expect_response("**/api/v1/sync/"):
        page.goto(f"{live_server.url}/field/")
    assert Catch.objects.get(trip__craft="A").weight_kg == 6
    page.locator(".queue").click()
    expect(page.get_by_text("Unfinished canoe")).to_be_visible()
