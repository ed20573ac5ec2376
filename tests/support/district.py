"""A district with its people."""

from types import SimpleNamespace

from django.contrib.auth.hashers import make_password
from django.test import Client

from cedrs.accounts.models import User
from cedrs.registry.models import District, Reservoir, Site, Species

PASSWORD = "a long pass phrase"


def make_district():
    """Tissawewa has 20 fishing days in March 2024. The outsider's district has Kalawewa."""
    south, north = (District.objects.get_or_create(name=n)[0] for n in ("Hambantota", "North"))
    reservoir, _ = Reservoir.objects.get_or_create(name="Tissawewa", defaults={"district": south})
    elsewhere = Reservoir.objects.create(name="Kalawewa", district=north)
    reservoir.fishing_days.get_or_create(month="2024-03-01", fishing_days=20)
    # Hashed once, because a real installation's hash is slow on purpose.
    hashed = make_password(PASSWORD)
    people = {
        name: User.objects.create(username=name, password=hashed, role=role, district=district)
        for name, role, district in [
            ("enumerator", "enumerator", None),
            ("colleague", "enumerator", south),
            ("stranger", "enumerator", north),
            ("officer", "officer", south),
            ("outsider", "officer", north),
            ("scientist", "scientist", None),
            ("ministry", "ministry", None),
            ("administrator", "administrator", None),
        ]
    }
    for name, own in [("enumerator", reservoir), ("colleague", reservoir), ("stranger", elsewhere)]:
        people[name].reservoirs.add(own)
    return SimpleNamespace(
        reservoir=reservoir,
        site=Site.objects.get_or_create(reservoir=reservoir, name="Dam")[0],
        far_site=Site.objects.create(reservoir=elsewhere, name="Sluice"),
        species={one.code: one.pk for one in Species.objects.all()},
        **people,
    )


def logged_in(user):
    client = Client()
    client.force_login(user)
    return client
