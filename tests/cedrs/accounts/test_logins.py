"""Passwords, lockouts and tokens."""

from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.db.models import F

from cedrs.accounts.models import Token
from tests.support.district import PASSWORD, logged_in
from tests.support.office_pages import as_shown


def get_token(client, username="enumerator", password=PASSWORD):
    return client.post(
        "/api/v1/tokens/", {"username": username, "password": password}, "application/json"
    )


def code_for(client, token):
    reply = client.get("/api/v1/sites/", headers={"Authorization": f"Bearer {token}"}).json()
    return reply.get("code")


@pytest.mark.parametrize("door", ["/login/", "/admin/login/", "/api/v1/tokens/"])
def test_five_wrong_passwords_close_every_door_for_a_while(client, district, door):
    for attempt in range(5):
        wrong = {"username": "administrator", "password": "guess"}
        response = client.post(door, wrong, REMOTE_ADDR=f"192.0.2.{attempt}")
        assert (response.status_code == 429) == (attempt == 4)
    right = {"username": "administrator", "password": PASSWORD}
    assert "Wait 15 minutes" in client.post("/login/", right).text
    in_sinhala = client.post("/login/", right, headers={"Accept-Language": "si"}).text
    assert "වැරදි මුරපද ඕනෑවට වඩා යොදා ඇත." in in_sinhala and "Wait 15" not in in_sinhala
    assert get_token(client, "administrator").json()["code"] == "locked_out"
    assert get_token(client, "enumerator").status_code == 201
    assert not any("guess" in attempt.post_data for attempt in AccessAttempt.objects.all())
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=16))
    assert client.post("/login/", right).status_code == 302


def test_a_program_can_still_authenticate_without_a_request(client, district):
    assert client.login(username="officer", password=PASSWORD)


@pytest.mark.parametrize(
    "end",
    [
        lambda office, url: office.post(url, {"revoke": Token.objects.get().pk}),
        lambda office, url: office.post(url, as_shown(office.get(url), new_password="another one")),
        lambda office, url: office.post(url, as_shown(office.get(url), is_active=False)),
        lambda office, url: Token.objects.update(used_at=F("used_at") - timedelta(days=91)),
    ],
)
def test_a_token_works_until_it_is_ended(client, office, district, end):
    assert get_token(client, password="guess").json()["code"] == "wrong_password"
    token = get_token(client).json()["token"]
    assert (code_for(client, token), token in str(Token.objects.values().get())) == (None, False)
    end(office, f"/manage/enumerators/{district.enumerator.pk}/")
    assert code_for(client, token) == "authentication_failed"


def test_a_token_for_a_script_is_shown_once(client, office):
    token = office.post("/account/", {"name": "Monthly table"}).context["secret"]
    assert (code_for(client, token), token in office.get("/account/").text) == (None, False)


def test_users_change_their_own_password_which_ends_their_other_logins(client, office, district):
    def change(old, new):
        typed = {"old_password": old, "new_password1": new, "new_password2": new}
        return office.post("/account/password/", typed).status_code

    token, elsewhere = get_token(client, "officer").json()["token"], logged_in(district.officer)
    assert (change("guess", "kiri bath 42"), change(PASSWORD, "short")) == (400, 400)
    assert (code_for(client, token), elsewhere.get("/account/").status_code) == (None, 200)
    assert change(PASSWORD, "kiri bath 42") == 302
    assert [browser.get("/account/").status_code for browser in (office, elsewhere)] == [200, 302]
    assert code_for(client, token) == "authentication_failed"
    assert get_token(client, "officer").json()["code"] == "wrong_password"
    assert get_token(client, "officer", "kiri bath 42").status_code == 201


def test_an_administrator_sets_a_forgotten_password_and_lifts_the_lock(client, district):
    def log_in(password):
        return client.post("/login/", {"username": "scientist", "password": password}).status_code

    assert [log_in("forgotten") for _ in range(5)][-1] == 429
    new = dict.fromkeys(("password1", "password2"), "another long phrase")
    url = f"/admin/accounts/user/{district.scientist.pk}/password/"
    logged_in(district.administrator).post(url, new | {"usable_password": "true"})
    assert log_in("another long phrase") == 302
