from assessment.months import Period
from cedrs.accounts.models import User
from cedrs.registry.models import Reservoir, Site, StockParameters
from tests.support.device import Device
from tests.support.district import PASSWORD, logged_in
from tests.support.office_pages import as_shown
from tests.support.small_survey import march_kg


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


def test_the_administration_refuses_a_year_that_is_a_slip(district):
    def add(day):
        level = {"reservoir": district.reservoir.pk, "date": day, "level_m": 12}
        return logged_in(district.administrator).post("/admin/registry/waterlevel/add/", level)

    assert "24 cannot be the year" in add("0024-03-01").text
    assert add("2024-03-01").status_code == 302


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
