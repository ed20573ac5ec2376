"""Helpers that tests share. This module has the paths and the readers that most of them need."""

import csv
import io
import os
from pathlib import Path

import pytest
from pypdf import PdfReader

# Pytest shows the values in a failed assertion only for test files and the modules named here.
pytest.register_assert_rewrite("tests.support.results")

ROOT = Path(__file__).resolve().parents[2]
DATA = ROOT / "tests" / "data"
RELEASES = sorted((DATA / "releases").glob("*"))
THOROUGH = os.environ.get("CEDRS_TEST_THOROUGH") == "1"
"""Set by benchmarks/faults.py, for longer drills and more generated requests."""


def shared(name):
    """A file that may not be committed, from the folder beside the checkout."""
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"../shared/{name} is absent")
    return path


def csv_rows(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def pdf_pages(pdf):
    reader = PdfReader(io.BytesIO(bytes(pdf)))
    return [" ".join(page.extract_text().split()) for page in reader.pages]


def codes(warnings):
    return {w["code"] if isinstance(w, dict) else w.code for w in warnings}
