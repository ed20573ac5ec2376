"""An enumerator's hands on the app in Chromium. Every touch and key counts as a tap."""

from datetime import UTC, datetime

from playwright.sync_api import expect

from tests.support.district import PASSWORD

SIZES = {"phone": {"width": 360, "height": 640}, "tablet": {"width": 800, "height": 1280}}
# 00:30 on 1 March in Colombo, while it is still February in the tablet's own zone.
HALF_PAST_MIDNIGHT = datetime(2024, 2, 29, 19, 0, tzinfo=UTC)
TILAPIA, SNAKEHEAD = "Mozambique tilapia", "Striped snakehead"
READ_DATABASE = """async () => {
    const { openDB } = await import("/static/field/vendor/idb.js");
    return (await openDB("cedrs-field")).count("records");
}"""


class Tablet:
    def __init__(self, launcher, path, profile, network, size="phone", zone="UTC"):
        self.network, self.errors, self.taps = network, [], 0
        options = {
            "viewport": SIZES[size],
            "has_touch": True,
            "is_mobile": True,
            "timezone_id": zone,
        }
        self._launch = lambda: launcher.launch_persistent_context(
            profile, executable_path=path, args=["--disable-gpu"], **options
        )
        self._start()

    def _start(self):
        self.browser = self._launch()
        self.browser.clock.set_system_time(HALF_PAST_MIDNIGHT)
        self.page = self.browser.pages[0]
        self.page.on("pageerror", lambda error: self.errors.append(error.stack))
        self.page.on("console", self._note_error)
        self.page.goto(f"{self.network.url}/field/")

    def _note_error(self, message):
        if message.type == "error" and "Failed to load resource" not in message.text:
            self.errors.append(message.text)

    def restart(self):
        # A read waits for the writes before it. No hand closes an app within those milliseconds.
        self.page.evaluate(READ_DATABASE)
        self.browser.close()
        self._start()

    def log_in(self, username="enumerator"):
        self.page.get_by_label("Username").fill(username)
        self.page.get_by_label("Password").fill(PASSWORD)
        self.tap("Log in")
        expect(self.control("Start a landing day")).to_be_visible()
        self.page.evaluate("navigator.serviceWorker.ready")
        self.send()
        self.home()
        return self

    def log_out(self):
        self.tap("Language and account", "Log out", "Yes")
        # The login form shows at once, and is drawn afresh when the logout has been stored.
        self.page.wait_for_url("**/#/")

    def control(self, name, exact=True):
        button, link = (
            self.page.get_by_role(role, name=name, exact=exact) for role in ("button", "link")
        )
        return button.or_(link)

    def tap(self, *names, exact=True):
        for name in names:
            self.control(name, exact).tap()
            self.taps += 1

    def type(self, label, text):
        self.page.get_by_label(label, exact=True).last.tap()
        self.keys(text)
        self.taps += 1

    def keys(self, text):
        self.page.keyboard.type(text)
        self.taps += len(text)

    def sees(self, text):
        expect(self.page.get_by_text(text).first).to_be_visible()

    def queue_holds(self, number):
        expect(self.page.locator(".queue b")).to_have_text(str(number))

    def home(self):
        self.page.evaluate("location.hash = '#/'")

    def send(self):
        """Sends the queue by hand, and waits for the end."""
        self.page.locator(".queue").tap()
        self.tap("Send now")
        expect(self.control("Send now")).to_be_enabled()

    def start_day(self):
        self.tap("Start a landing day", "Start")

    def open_day(self):
        self.home()
        self.tap("Today, 1 Mar 2024", exact=False)

    def new_craft(self, name):
        self.tap("+ Other craft")
        self.type("Craft name or number", name)

    def add_species(self, species, kg):
        self.tap("+ Other species")
        self.tap(species, exact=False)
        self.keys(kg)

    def measure(self, species, *lengths_cm):
        self.tap(f"Measure: {species}", *(f"{cm:g} cm" for cm in lengths_cm))

    def save_trip(self):
        self.tap("Save the trip")
        self.sees("Interview a canoe")

    def first_trip(self, craft="A", kg="6"):
        """On a tablet that knows no craft or species yet."""
        self.new_craft(craft)
        self.add_species(TILAPIA, kg)
        self.save_trip()
