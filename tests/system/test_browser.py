from playwright.sync_api import expect

from cedrs.exchange.importing import import_folder
from cedrs.registry.models import Reservoir
from tests.simulators.awkward_reservoir import BOLD, FORMULA, awkward_tables
from tests.support.district import logged_in
from tests.system.accessibility import inspect


def test_awkward_names_keep_the_layout_and_the_keyboard_reaches_the_trips(
    district, live_server, page, tmp_path
):
    for name, text in awkward_tables().items():
        (tmp_path / f"{name}.csv").write_text(text)
    import_folder(tmp_path)
    session = logged_in(district.officer).cookies["sessionid"].value
    page.context.add_cookies([{"name": "sessionid", "value": session, "url": live_server.url}])

    def check_layout():
        for width in (360, 1200):
            page.set_viewport_size({"width": width, "height": 800})
            assert page.evaluate("document.documentElement.scrollWidth") <= width
        # At a desk, no table needs scrolling sideways.
        assert page.evaluate(
            "[...document.querySelectorAll('.scroll')].every(e => e.scrollWidth <= e.clientWidth)"
        )

    page.goto(f"{live_server.url}/reservoirs/{Reservoir.objects.get(name=BOLD).pk}/")
    expect(page.get_by_role("heading", level=1)).to_have_text(BOLD)
    assert page.evaluate("[...document.images].filter(image => image.naturalWidth).length") == 7
    check_layout()
    page.get_by_label("Site", exact=True).select_option(FORMULA)
    page.get_by_label("Species", exact=True).select_option(BOLD)
    page.get_by_role("button", name="Show").press("Enter")
    expect(page.get_by_text(f"Only site: {FORMULA}; species: {BOLD}.")).to_be_visible()
    page.wait_for_load_state()
    inspect(page, "office-figures")
    for link, caption in (("2024-03", "Landing days"), ("2024-03-17", "Interviewed trips")):
        page.get_by_role("link", name=link, exact=True).press("Enter")
        expect(page.get_by_role("table", name=caption)).to_be_visible()
        check_layout()
    expect(page.get_by_role("row")).to_have_count(1 + 3)
