from cedrs.accounts.models import User
from tests.support.district import PASSWORD, logged_in


def test_an_officer_is_not_saved_without_a_district(district):
    administrator = logged_in(district.administrator)
    new = {"username": "new", "password1": PASSWORD, "password2": PASSWORD, "role": "officer"}
    refused = administrator.post("/admin/accounts/user/add/", new)
    assert "Choose a district" in refused.text and 'href="/home/">‹ Back' in refused.text
    administrator.post(
        "/admin/accounts/user/add/", new | {"district": district.officer.district_id}
    )
    assert User.objects.get(username="new").visible_reservoirs().get() == district.reservoir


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
