"""Check a page with axe, and keep its picture if CEDRS_TEST_SCREENSHOTS names a folder."""

import os
from pathlib import Path

from axe_playwright_python.base import AXE_SCRIPT

# Filtered in the browser, since passing axe's whole result to Python is slow.
SERIOUS_VIOLATIONS = """async () => (await axe.run({ resultTypes: ["violations"] })).violations
    .filter((found) => ["serious", "critical"].includes(found.impact))
    .map((found) => [found.id, found.nodes[0].html])"""


def inspect(page, name):
    page.evaluate("document.fonts.ready")
    if folder := os.environ.get("CEDRS_TEST_SCREENSHOTS"):
        # A window as tall as the page, or the pinned header and footer would hide parts of it.
        size = page.viewport_size
        page.set_viewport_size(size | {"height": page.evaluate("document.body.scrollHeight")})
        page.screenshot(path=Path(folder) / f"{name}.png")
        page.set_viewport_size(size)
    if not page.evaluate("'axe' in window"):
        page.evaluate(AXE_SCRIPT)
    assert page.evaluate(SERIOUS_VIOLATIONS) == [], name
