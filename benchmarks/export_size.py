"""Time `cedrs export_data`, and give its peak memory, on simulated rows of lengths.

python -m benchmarks.export_size ROWS [zip] [xlsx]
"""

import os
import subprocess
import sys
from datetime import date, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

_FISH_ON_A_TRIP, _TRIPS_ON_A_DAY, _SITES = 30, 10, 200


def fill(rows: int) -> None:
    import django

    django.setup()
    from django.db import connection, transaction

    from cedrs.config.data_folder import prepare_database
    from cedrs.registry.models import Reservoir, Site, Species
    from cedrs.surveys.bulk import defaults_of, insert
    from cedrs.surveys.models import LandingDay, Length, Source, Trip

    prepare_database()
    with transaction.atomic():
        source = Source.objects.create(description="Simulated")
        reservoir = Reservoir.objects.create(name="Simulated", simulated=True)
        sites = [Site.objects.create(reservoir=reservoir, name=str(n)).pk for n in range(_SITES)]
        trips = rows // _FISH_ON_A_TRIP
        days = [
            {"site_id": sites[n % _SITES], "date": date(2020, 1, 1) + timedelta(n // _SITES)}
            for n in range(trips // _TRIPS_ON_A_DAY + 1)
        ]
        insert(LandingDay, days, source)
        heads = [
            {"reference": f"simulated-{n}", "landing_day_id": 1 + n // _TRIPS_ON_A_DAY}
            for n in range(trips)
        ]
        insert(Trip, heads, source)
        fish = {"trip_id": 1, "species_id": Species.objects.get(code="TLM").pk, "mesh_mm": 89}
        insert(Length, [fish | {"length_cm": 12 + n / 2} for n in range(_FISH_ON_A_TRIP)], source)
        others = [name for name in defaults_of(Length) if name != "trip_id"]
        connection.cursor().execute(
            f"INSERT INTO surveys_length (trip_id, {', '.join(others)}) "
            f"SELECT t.id, f.{', f.'.join(others)} FROM surveys_trip t CROSS JOIN "
            "surveys_length f WHERE t.id > 1 AND f.trip_id = 1"
        )
    connection.close()


def main(rows: int, kinds: list[str]) -> None:
    with TemporaryDirectory() as folder:
        os.environ.pop("DATABASE_URL", None)
        os.environ.update(CEDRS_DATA_DIR=folder, DJANGO_SETTINGS_MODULE="cedrs.config.settings")
        # In a process of its own, since a child's peak memory starts at its parent's.
        subprocess.run([sys.executable, __file__, str(rows), "--fill"], check=True)
        for kind in kinds:
            path = Path(folder) / f"export.{kind}"
            command = [sys.executable, "-m", "cedrs", "export_data", str(path)]
            _, status, used = os.wait4(subprocess.Popen(command).pid, 0)
            if status:
                sys.exit("The export failed.")
            seconds, peak_mb = used.ru_utime + used.ru_stime, used.ru_maxrss / 1024
            print(f"{kind}: {seconds:.0f} s of CPU, {peak_mb:.0f} MB of memory")


if __name__ == "__main__":
    if sys.argv[2:] == ["--fill"]:
        fill(int(sys.argv[1]))
    else:
        main(int(sys.argv[1]), sys.argv[2:] or ["zip"])
