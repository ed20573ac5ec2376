"""Every route, as every role, as people of another district, and as nobody."""

import re
from functools import reduce
from io import BytesIO
from itertools import product
from zipfile import ZipFile

import pytest
from django.conf import settings
from django.contrib import admin
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from cedrs.accounts.tokens import issue_token
from tests.support import pdf_pages
from tests.support.district import logged_in
from tests.support.route_rules import AREAS, RULES
from tests.support.routes import EVERYONE, FOREIGN, PUBLIC

pytestmark = pytest.mark.django_db(transaction=True)


def routes(patterns=None):
    """Django's administration is one resolver, which is walked on its own."""
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        if not isinstance(pattern, URLResolver):
            yield re.sub(r"<\w+:", "<", str(pattern.pattern))
        elif pattern.app_name != "admin":
            yield from (f"{pattern.pattern}{route}" for route in routes(pattern.url_patterns))


def credentials(district):
    """Request headers, by name and by whether they hold a token or a session."""
    headers = {("nobody", False): {}, ("nobody", True): {}}
    for name in EVERYONE:
        user = getattr(district, name)
        session = logged_in(user).session.session_key
        headers[name, False] = {"Cookie": f"{settings.SESSION_COOKIE_NAME}={session}"}
        headers[name, True] = {"Authorization": f"Bearer {issue_token(user=user, name='Test')}"}
    return headers


def is_let_in(response):
    assert response.status_code < 500
    sent_to_login = response.status_code == 302 and "login/?next=" in response.url
    return not sent_to_login and response.status_code not in (403, 404, 405)


def text_of(content):
    if content.startswith(b"%PDF"):
        return " ".join(pdf_pages(content))
    if content.startswith(b"PK"):
        with ZipFile(BytesIO(content)) as archive:
            return " ".join(text_of(archive.read(name)) for name in archive.namelist())
    return content.decode(errors="replace")


def test_every_route_has_a_rule():
    assert sorted(routes()) == sorted(RULES)


@pytest.mark.one_database
@pytest.mark.parametrize("area", AREAS, ids=lambda area: area.__name__.rpartition(".")[2])
def test_every_route_keeps_to_its_rule(world, area):
    district, ids = world
    headers = credentials(district)
    march = {"from": "2024-03", "to": "2024-03"}
    for route, name, method in product(area.RULES, sorted(PUBLIC), ("GET", "POST", "DELETE")):
        url = reduce(
            lambda text, pair: text.replace(pair[0], str(pair[1])), ids.items(), f"/{route}"
        )
        is_api = route.startswith("api/") and route != "api/v1/docs/"
        for with_token in {False, is_api}:
            client = Client(headers=headers[name, with_token])
            # Rolling back also undoes a logout, or the revoking of a token.
            with transaction.atomic():
                if method == "GET":
                    response = client.get(url, march if "reservoirs/" in route else {})
                else:
                    body = {"content_type": "application/json"} if is_api else {}
                    response = (
                        client.post(url, march, **body) if method == "POST" else client.delete(url)
                    )
                transaction.set_rollback(True)
            case = (route, method, name, with_token, response.status_code)
            assert is_let_in(response) == (name in RULES[route].get(method, ())), case
            content = response.getvalue()
            text = text_of(content)
            if name == "ministry" or content.startswith(b"%PDF"):
                assert "Nimal" not in text, case
            if name in FOREIGN | {"nobody"}:
                assert not re.search(r"Tissawewa|Nimal|\bDam\b|2024-03-01", text), case


def test_only_administrators_enter_the_administration(world):
    district, _ = world
    urls = [reverse("admin:index")] + [
        reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_changelist")
        for model in admin.site._registry
    ]
    headers = credentials(district)
    for name, url in product(sorted(PUBLIC), urls):
        response = Client(headers=headers[name, False]).get(url)
        assert is_let_in(response) == (name == "administrator"), (name, url)
