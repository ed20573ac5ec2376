from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.db.models import F

from assessment.months import Period
from cedrs.accounts.models import Token, User
from cedrs.registry.models import Reservoir, Site, StockParameters
from tests.cedrs.conftest import as_shown, march_kg
from tests.field_support import PASSWORD, Device, logged_in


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


def test_an_officer_sets_up_a_reservoir_whose_new_enumerator_records(office, district):
    def save(url, **typed):
        response = office.post(url, as_shown(office.get(url), **typed))
        assert response.status_code == 302, response.context["form"].errors

    save("/manage/reservoirs/new/", name="Yodawewa", area_ha="480,5")
    reservoir = Reservoir.objects.get(name="Yodawewa", area_ha=480.5, district__name="Hambantota")
    save(f"/manage/reservoirs/{reservoir.pk}/sites/new/", name="Spill")
    save("/manage/enumerators/new/", username="new", new_password=PASSWORD, reservoirs=reservoir.pk)
    tablet = Device(
        User.objects.get(username="new", role="enumerator"), Site.objects.get(name="Spill")
    )
    assert tablet.send(tablet.trip()) == ["stored"]
    history = office.get(f"/manage/reservoirs/{reservoir.pk}/").context["history"]
    assert {(change.who, what) for change in history for what in change.what} == {
        ("officer", "Recorded"),
        ("officer", "Added site Spill"),
    }


def test_an_officer_changes_fishing_days_but_repeats_are_refused(office, district, tablet):
    tablet.send(tablet.trip(1), tablet.record("count", trips_landed=1))
    base = f"/manage/reservoirs/{district.reservoir.pk}"
    march = f"{base}/fishing-days/{district.reservoir.fishing_days.get().pk}/"
    office.post(march, {"month": "2024-03", "fishing_days": "25"})
    for url, typed, words in [
        (march, {"month": "2024-03", "fishing_days": "32"}, "31"),
        (f"{base}/fishing-days/new/", {"month": "2024-02", "fishing_days": "30"}, "only 29 days"),
        (f"{base}/fishing-days/new/", {"month": "2024-03", "fishing_days": "9"}, "listed already"),
        (f"{base}/water-levels/new/", {"date": "1/3/0024", "level_m": "2"}, "four digits"),
        (f"{base}/water-levels/new/", {"date": "1/3/2024"}, "level or the area"),
        (f"{base}/sites/new/", {"name": " DAM "}, "already in use"),
        (
            f"{base}/sites/new/",
            {"name": "B", "opened_on": "2024-02-01", "closed_on": "2024-01-01"},
            "closes before",
        ),
    ]:
        response = office.post(url, typed)
        assert (response.status_code, words in str(response.context["form"].errors)) == (400, True)
    assert march_kg() == 25


def test_an_officer_cannot_reach_beyond_the_district_through_an_enumerator(office, district):
    far = district.far_site.reservoir
    User.objects.create_superuser("root", district=district.officer.district)
    district.colleague.reservoirs.add(far)
    assert [user.username for user in district.officer.managed_enumerators()] == ["enumerator"]
    url = f"/manage/enumerators/{district.enumerator.pk}/"
    for typed in ({"reservoirs": far.pk}, {"district": far.district_id}):
        assert office.post(url, as_shown(office.get(url), **typed)).status_code == 400
    office.post(url, as_shown(office.get(url), role="administrator", is_superuser="on"))
    assert district.officer.managed_enumerators().get() == district.enumerator


def test_a_scientist_sets_a_stocks_parameters(district):
    url = f"/reservoirs/{district.reservoir.pk}/parameters/"
    typed = {"species": district.species["TLM"], "linf_cm": "31,5"}
    replies = [logged_in(district.scientist).post(url, typed).status_code for _ in range(2)]
    assert (replies, StockParameters.objects.get().linf_cm) == ([302, 400], 31.5)


def test_an_officer_is_not_saved_without_a_district(district):
    administrator = logged_in(district.administrator)
    new = {"username": "new", "password1": PASSWORD, "password2": PASSWORD, "role": "officer"}
    refused = administrator.post("/admin/accounts/user/add/", new)
    assert "Choose a district" in refused.text and 'href="/home/">‹ Back' in refused.text
    administrator.post(
        "/admin/accounts/user/add/", new | {"district": district.officer.district_id}
    )
    assert User.objects.get(username="new").visible_reservoirs().get() == district.reservoir


def test_the_administration_refuses_a_year_that_is_a_slip(district):
    def add(day):
        level = {"reservoir": district.reservoir.pk, "date": day, "level_m": 12}
        return logged_in(district.administrator).post("/admin/registry/waterlevel/add/", level)

    assert "24 cannot be the year" in add("0024-03-01").text
    assert add("2024-03-01").status_code == 302


def test_a_demoted_administrator_loses_the_administration_and_is_managed(district, office):
    former = district.administrator
    former.role, former.district = "enumerator", district.officer.district
    former.save()
    assert former in office.get("/manage/").context["enumerators"]
    assert logged_in(former).get("/admin/").status_code == 302


def test_staff_who_never_were_administrators_stay_staff(district):
    clerk = User.objects.create_user("clerk", role="scientist", is_staff=True)
    clerk.save()
    assert User.objects.get(username="clerk").is_staff


def test_a_reservoirs_history_names_its_districts(district):
    administrator = logged_in(district.administrator)
    url, north = f"/manage/reservoirs/{district.reservoir.pk}/", district.outsider.district_id
    administrator.post(url, as_shown(administrator.get(url), district=north))
    assert "District: Hambantota → North" in administrator.get(url).text


def test_a_month_too_old_for_the_list_can_still_be_corrected(office, district):
    months = district.reservoir.fishing_days
    for month in Period.parse("2020-01", "2022-12"):
        months.create(month=month.first_day, fishing_days=20)
    base = f"/manage/reservoirs/{district.reservoir.pk}/"
    link = f'href="{base}fishing-days/{months.get(month="2020-01-01").pk}/"'
    assert link not in office.get(base).text
    refusal = office.post(f"{base}fishing-days/new/", {"month": "2020-01", "fishing_days": "9"})
    assert link in refusal.text
