import pytest
from django.core.exceptions import PermissionDenied

from cedrs.accounts.access import user_who
from cedrs.accounts.models import Role, User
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


@pytest.mark.parametrize("right", [name for name in vars(User) if name.startswith("may_")])
def test_every_right_of_a_user_can_be_asked_for_by_its_name(rf, right):
    request = rf.get("/")
    for role in Role:
        request.user = user = User(role=role)
        if getattr(user, right):
            assert user_who(right, request) is user
        else:
            with pytest.raises(PermissionDenied):
                user_who(right, request)


def test_a_refusal_is_translated_on_a_page_and_keeps_its_code_in_the_api(district):
    enumerator = logged_in(district.enumerator)
    page = enumerator.get("/system/", headers={"Accept-Language": "si"})
    assert page.status_code == 403
    assert "මෙය කරන්නේ පරිපාලකයින් පමණි." in page.text
    refused = enumerator.get("/api/v1/districts/", headers={"Accept-Language": "si"}).json()
    assert refused["code"] == "permission_denied"
    assert refused["detail"] == "Only district officers, scientists and the ministry see totals."
