"""No office page is a server error for an id that no database holds, or a NUL character."""

import re
from html.parser import HTMLParser
from urllib.parse import urljoin

import pytest
from django.db import transaction

from tests.support import THOROUGH
from tests.support.district import logged_in
from tests.support.route_rules import RULES

pytestmark = pytest.mark.django_db(transaction=True)

HUGE = "9" * 30


class Forms(HTMLParser):
    """Each as (method, action, what a browser would send)."""

    def __init__(self, page):
        super().__init__()
        self.found, self._select = [], None
        self.feed(page)

    def handle_starttag(self, tag, pairs):
        given = dict(pairs)
        if tag == "form":
            self.found.append((given.get("method", "get"), given.get("action", ""), {}))
        elif self.found and (name := self._select if tag == "option" else given.get("name")):
            self._select = name
            values = self.found[-1][2]
            if not values.get(name) or "selected" in given:
                values[name] = given.get("value") or ""


@pytest.mark.one_database
def test_odd_ids_and_texts_are_refused_politely(world):
    district, ids = world
    browser, faults, tried = logged_in(district.administrator), {}, set()

    def send(method, url, values=None):
        try:
            with transaction.atomic():
                response = getattr(browser, method)(url, values)
                transaction.set_rollback(True)
            assert response.status_code < 500
            return response
        except Exception as error:
            faults[method, url, repr(error)[:80]] = values

    for route in RULES:
        url = f"/{route}"
        for placeholder, value in ids.items():
            url = url.replace(placeholder, str(value))
        if route.startswith(("api/", "field/")) or not url.endswith("/"):
            continue
        for number in re.finditer(r"(?<=/)\d+(?=/)", url):
            for method in RULES[route]:
                send(method.lower(), url[: number.start()] + HUGE + url[number.end() :])
        if not (THOROUGH or route in ("review/", "sheets/trip/", "manage/enumerators/new/")):
            continue
        page = send("get", url, {"site": district.site.pk, "date": "2024-03-01"})
        for method, action, values in Forms(page.text if page else "").found:
            # One row of a table of fish or nets stands for all.
            for name in {re.sub(r"-\d+-", "-0-", name) for name in values} - {
                "csrfmiddlewaretoken"
            }:
                if (key := (method, urljoin(url, action), name)) not in tried:
                    tried.add(key)
                    for odd in (HUGE, "a\0"):
                        send(method, key[1], values | {name: odd})
    print(f"\n{len(tried)} fields of forms")
    assert ("post", "/manage/enumerators/new/", "reservoirs") in tried
    assert not faults, "\n".join(f"{key}: {str(sent)[:200]}" for key, sent in faults.items())
