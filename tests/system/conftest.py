"""Real processes, each installation with a data folder of its own."""

import os
import shutil
import uuid
from unittest.mock import patch

import psycopg
import pytest
import redis
from playwright.sync_api import expect, sync_playwright

from tests.settings import POSTGRES_URL, REDIS_URL
from tests.support.database_templates import postgres_url
from tests.support.district import make_district
from tests.system.installation import Installation
from tests.system.network import Network
from tests.system.tablet import Tablet

expect.set_options(timeout=30_000)


@pytest.fixture
def laptop(tmp_path):
    """An installation that has never run, so its first command spends seconds migrating."""
    installation = Installation(tmp_path)
    yield installation
    installation.stop_all()


@pytest.fixture
def migrated_laptop(laptop, sqlite_template):
    (laptop.folder / "data").mkdir(mode=0o700)
    shutil.copy(sqlite_template, laptop.folder / "data/cedrs.sqlite3")
    return laptop


@pytest.fixture
def server(laptop, request):
    """An installation on a migrated PostgreSQL database and a Redis queue of its own."""
    try:
        postgres = psycopg.connect(POSTGRES_URL, autocommit=True, connect_timeout=5)
        broker = redis.Redis.from_url(REDIS_URL)
        broker.ping()
    except (psycopg.OperationalError, redis.ConnectionError) as error:
        pytest.skip(f"PostgreSQL or Redis is not reachable: {str(error).splitlines()[0]}")
    name = f"cedrs_test_{uuid.uuid4().hex}"
    template = request.getfixturevalue("postgres_template")
    postgres.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
    url = postgres_url(name)
    laptop.environment |= {"DATABASE_URL": url, "CELERY_BROKER_URL": REDIS_URL, "CEDRS_QUEUE": name}
    with postgres, psycopg.connect(url, autocommit=True) as laptop.database:
        yield laptop
        laptop.stop_all()
        postgres.execute(f"DROP DATABASE {name} WITH (FORCE)")
    broker.delete(name, f"_kombu.binding.{name}")


def browser_path(*preferred):
    chosen = filter(None, [os.environ.get("CEDRS_TEST_BROWSER")])
    names = (*chosen, *preferred, "chromium", "chromium-browser", "google-chrome")
    if not (path := next(filter(None, map(shutil.which, names)), None)):
        pytest.skip("No Chromium is on the PATH")
    return path


@pytest.fixture(scope="package")
def chromium():
    """Playwright's launcher, and the path of this machine's lightest browser."""
    path = browser_path("chromium-headless-shell")
    # Playwright's event loop looks like async code to Django, so it must end with this package.
    with patch.dict(os.environ, DJANGO_ALLOW_ASYNC_UNSAFE="1"), sync_playwright() as playwright:
        yield playwright.chromium, path


@pytest.fixture
def page(chromium):
    launcher, path = chromium
    browser = launcher.launch(executable_path=path)
    page, refused = browser.new_page(), []
    page.on("console", lambda note: "Content Security Policy" in note.text and refused.append(note))
    yield page
    browser.close()
    assert [note.text for note in refused] == []


@pytest.fixture
def district(transactional_db):
    return make_district()


@pytest.fixture
def open_tablet(chromium, tmp_path):
    """Opens the app in a browser profile of its own, behind a network of its own."""
    opened = []

    def open_at(url, whole_browser=False, **options):
        launcher, path = chromium[0], browser_path() if whole_browser else chromium[1]
        profile = tmp_path / f"profile-{len(opened)}"
        opened.append(Tablet(launcher, path, profile, Network(url), **options))
        return opened[-1]

    yield open_at
    for tablet in opened:
        tablet.browser.close()
        tablet.network.close()
    assert [error for tablet in opened for error in tablet.errors] == []


@pytest.fixture
def app(district, live_server, open_tablet):
    """A phone on which Tissawewa's enumerator has logged in."""
    return open_tablet(live_server.url).log_in()
