import gc
import os
import shutil
import uuid
from pathlib import Path
from unittest.mock import patch

import pytest
from django.utils import translation

from tests.support import database_templates

# Set before xdist starts its workers, so that they share it.
_POSTGRES_TEMPLATE = os.environ.setdefault("CEDRS_TEST_TEMPLATE", f"cedrs_{uuid.uuid4().hex}")


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail a test that would be skipped")


def pytest_configure():
    # At Python's default of 700, the collector keeps walking Django's and SciPy's objects.
    gc.set_threshold(50_000)


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """Whole installations take longest. Started last, they would leave the other workers idle."""
    items.sort(key=lambda item: (item.path.name != "test_packaging.py", not _installs(item)))


def _installs(item):
    return item.path.parent.name == "system" and "live_server" not in item.fixturenames


def pytest_sessionfinish(session):
    if not hasattr(session.config, "workerinput"):
        database_templates.drop_postgres_template(
            _template_folder(session.config), _POSTGRES_TEMPLATE
        )


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("--no-skips"):
        report.outcome = "failed"
        report.longrepr = f"No test may skip here. {report.longrepr[2]}"
    return report


@pytest.fixture(autouse=True)
def _in_english():
    """A test client's request leaves its language active in the thread."""
    yield
    translation.deactivate()


def _template_folder(config):
    if hasattr(config, "cache"):
        return config.cache.mkdir("databases")
    return Path(os.environ["CEDRS_DATA_DIR"])


@pytest.fixture(scope="session")
def sqlite_template(pytestconfig):
    """The path of a migrated database, to copy."""
    return database_templates.sqlite_template(_template_folder(pytestconfig))


@pytest.fixture(scope="session")
def postgres_template(pytestconfig):
    """The name of a migrated database, to copy."""
    return database_templates.postgres_template(_template_folder(pytestconfig), _POSTGRES_TEMPLATE)


@pytest.fixture(scope="session")
def django_db_setup(request, django_test_environment, django_db_blocker):
    """As pytest-django's own, but starting from a migrated copy and going back to it."""
    from django.db import connection
    from django.test import TransactionTestCase
    from django.test.utils import setup_databases, teardown_databases

    from tests.support.database_reset import remember_database

    test = connection.settings_dict["TEST"]
    on_sqlite = connection.vendor == "sqlite"
    if on_sqlite:
        shutil.copy(request.getfixturevalue("sqlite_template"), test["NAME"])
    else:
        test["TEMPLATE"] = request.getfixturevalue("postgres_template")
    with django_db_blocker.unblock():
        databases = setup_databases(0, interactive=False, keepdb=on_sqlite, serialized_aliases=())
        reset = remember_database()
    with patch.object(TransactionTestCase, "_fixture_teardown", lambda case: reset()):
        yield
    with django_db_blocker.unblock():
        teardown_databases(databases, 0)
