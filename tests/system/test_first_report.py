"""From an empty database to the ministry's download, in a browser, on a real server and worker."""

from playwright.sync_api import expect

from tests.support import pdf_pages
from tests.support.district import PASSWORD
from tests.system.accessibility import inspect

LOGINS = f"""
from cedrs.accounts.models import User
from cedrs.registry.models import District
south = District.objects.create(name="Hambantota")
User.objects.create_user("officer", password={PASSWORD!r}, role="officer", district=south)
User.objects.create_user("ministry", password={PASSWORD!r}, role="ministry")
"""
MONTHS = range(1, 13)
TRIPS = ((5, "HB-1", 4), (5, "HB-2", 6), (20, "HB-1", 6), (20, "HB-2", 8))
# Ten trips a day at 5 kg or 7 kg make 60 kg on each of 20 days in 12 months.
YEAR_KG = "14,400"


def office_files():
    rows = [f"{day}/{m}/2024,Dam,10,{boat},{kg}" for m in MONTHS for day, boat, kg in TRIPS]
    rows[1] += "000"  # Grams, by a slip.
    rows[2] = rows[2].replace("Dam", "Damm")
    texts = {
        "landings.csv": ["Date,Site,Boats landed,Boat no,Korali (kg)", *rows],
        "fishing_days.csv": ["month,fishing_days", *(f"2024-{m:02},20" for m in MONTHS)],
        "reservoirs.csv": ["reservoir,district,area_ha", "Tissawewa,Hambantota,200"],
        "measured.csv": ["Species: ETS", "ML (cm),20/1/2024,20/2/2024", "13,9,4", "15,6,8"],
        # It is not read, but makes the upload large enough for the worker.
        "notes.txt": ["The book of the Dam landing site. " * 100] * 200,
    }
    return [
        {"name": name, "mimeType": "text/plain", "buffer": "\n".join(lines).encode()}
        for name, lines in texts.items()
    ]


def test_an_officer_imports_reviews_and_releases_and_the_ministry_downloads(page, migrated_laptop):
    migrated_laptop.run("shell", "-c", LOGINS)
    url = migrated_laptop.start("serve", "--port", "0").stdout.readline().split()[-1]
    errors = []
    page.on("pageerror", lambda error: errors.append(error))
    page.on("response", lambda response: response.status >= 400 and errors.append(response.url))

    def click(name, role="button"):
        page.locator("main").get_by_role(role, name=name).first.click(timeout=120_000)

    def sees(words):
        expect(page.get_by_text(words).first).to_be_visible(timeout=120_000)

    def look(name):
        page.set_viewport_size({"width": 360, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, name
        page.set_viewport_size({"width": 1200, "height": 800})
        inspect(page, f"upload-{name}")

    def log_in(name):
        page.goto(url)
        page.get_by_label("Username").fill(name)
        page.get_by_label("Password").fill(PASSWORD)
        click("Log in")

    def downloaded(within, link):
        with page.expect_download() as download:
            within.get_by_role("link", name=link, exact=True).click()
        return download.value.path().read_bytes()

    log_in("officer")
    click("Upload files", "link")
    chooser = page.get_by_label("Files", exact=True).and_(page.locator("input"))
    chooser.set_input_files([office_files()[2]] * 201)
    expect(page.get_by_role("alert")).to_contain_text("One upload takes at most")
    look("too-much")
    chooser.set_input_files(office_files())
    click("Check the files")
    sees("Faults that stop the import")
    look("faults")
    page.get_by_label("Reservoir", exact=True).fill("Tissawewa")
    page.get_by_label("Column: Korali (kg)").select_option("Etroplus suratensis")
    click("Check again")
    page.get_by_label("Site at Tissawewa: Damm").select_option("Dam", timeout=120_000)
    click("Check again")
    sees("New sites: Dam (Tissawewa)")
    look("preview")
    click("Import")
    sees("The files are imported.")
    look("imported")
    imported = page.url
    for name, role in (("See or withdraw", "link"), ("Imports", "link"), ("Remembered", "link")):
        click(name, role)
        page.wait_for_load_state()
        look(name.split()[0].lower())
    sees("Korali (kg)")

    page.goto(imported)
    click("See the doubtful records", "link")
    click("Open", "link")
    click("Correct", "link")
    page.locator("[name=rows-0-weight_kg]").fill("6")
    page.locator("[name=reason]").fill("The paper form had grams")
    click("Save")
    page.get_by_role("link", name="CEDRS").click()
    click("Produce the reports for 2024")
    click("Check and release", "link")
    expect(page.locator(".figure").first).to_have_text(YEAR_KG)
    click("Release the report")
    sees("officer released this report")
    released = downloaded(page, "Download the report")

    page.get_by_role("button", name="Log out").click()
    log_in("ministry")
    row = page.get_by_role("row", name="Tissawewa").first
    expect(row).to_contain_text(YEAR_KG)
    pdf = downloaded(row, "PDF")
    assert pdf == released
    pages = pdf_pages(pdf)
    assert "Tissawewa" in pages[0]
    assert YEAR_KG in pages[0]
    assert "Etroplus suratensis" in " ".join(pages)
    assert errors == []
