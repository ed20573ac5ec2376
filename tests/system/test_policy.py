"""The content security policy in Chromium. Every other browser test fails on a breach too."""

from playwright.sync_api import expect

from cedrs.exchange.importing import import_folder
from tests.support.district import logged_in
from tests.support.small_survey import SMALL

SLIP_IN_A_SCRIPT = """() => new Promise((resolve) => {
    addEventListener("securitypolicyviolation", (event) => resolve(event.blockedURI));
    const script = document.createElement("script");
    script.text = "window.ran = true";
    document.head.append(script);
    if (window.ran) resolve("it ran");
})"""


def test_borrowed_pages_and_charts_work_and_inline_scripts_do_not(
    district, live_server, page, tmp_path
):
    for name, text in SMALL.items():
        (tmp_path / f"{name}.csv").write_text(text)
    import_folder(tmp_path)
    session = logged_in(district.administrator).cookies["sessionid"].value
    page.context.add_cookies([{"name": "sessionid", "value": session, "url": live_server.url}])

    def visit(path):
        response = page.goto(live_server.url + path)
        assert response.ok and "default-src" in response.headers["content-security-policy"]

    for path in ("/system/", "/admin/", "/admin/registry/species/"):
        visit(path)
    visit(f"/admin/accounts/user/{district.officer.pk}/change/")
    expect(page.locator("#id_groups_from")).to_be_visible()
    visit("/api/v1/docs/")
    page.get_by_text("/api/v1/gears/", exact=True).click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.get_by_text('"gillnet"')).to_be_visible()
    visit(f"/reservoirs/{district.reservoir.pk}/")
    visit(page.locator("figure img").first.get_attribute("src"))
    assert page.evaluate("getComputedStyle(document.querySelector('path')).fill") != "rgb(0, 0, 0)"

    other = page.context.browser.new_page()
    other.goto(f"{live_server.url}/login/")
    assert other.evaluate(SLIP_IN_A_SCRIPT) == "inline"


def test_the_field_app_says_when_it_is_opened_without_https(transactional_db, live_server, page):
    # Browsers trust localhost, so the test's server answers under a name that is never looked up.
    plain, warning = "http://office.invalid", page.get_by_text("This address is not HTTPS")

    def answer(route):
        route.fulfill(response=route.fetch(url=route.request.url.replace(plain, live_server.url)))

    page.route(f"{plain}/**", answer)
    page.goto(f"{plain}/field/")
    expect(warning).to_be_visible()
    page.goto(f"{live_server.url}/field/")
    expect(page.get_by_label("Username")).to_be_visible()
    expect(warning).to_have_count(0)
