"""Store this release's surface: python -m tests.surface tests/data/releases/VERSION/surface.json"""

import argparse
import os
import tempfile
from pathlib import Path

import django

from tests.support import RELEASES
from tests.surface.files import FILE_NAME, load, save
from tests.surface.python_names import PUBLIC_PAGES


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.surface", description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument(
        "--to-check", choices=["names", "json"], help="write only what a test compares"
    )
    options = parser.parse_args()
    if options.file.exists():
        parser.error(f"{options.file} exists, and a released surface is never rewritten.")
    stored = [load(path) for release in RELEASES if (path := release / FILE_NAME).exists()]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as data_dir:
        _set_up_django(data_dir)
        save(_read(options, stored), options.file)


def _set_up_django(data_dir):
    """With the product's own settings, as on a laptop where nothing is configured."""
    for name in list(os.environ):
        if name.startswith(("CEDRS_", "CELERY_", "DATABASE_")):
            del os.environ[name]
    os.environ |= {"CEDRS_DATA_DIR": data_dir, "DJANGO_SETTINGS_MODULE": "cedrs.config.settings"}
    django.setup()


def _read(options, stored):
    # The readers import libraries that need the settings.
    from tests.surface.reading import read_json, surface_to_check, surface_to_store

    if options.to_check == "json":
        return read_json()
    if options.to_check == "names":
        return surface_to_check(stored)
    return surface_to_store(stored, PUBLIC_PAGES)


if __name__ == "__main__":
    main()
