from collections.abc import Iterable
from typing import Any

from cedrs.planning.commands import ReservoirCommand
from cedrs.planning.forms import SURPLUS_HELP, SurplusQuery
from cedrs.planning.shapes import SurplusProductionJson
from cedrs.planning.tables import surplus as layout
from cedrs.planning.yields import surplus_production
from cedrs.registry.models import Reservoir


class Command(ReservoirCommand[SurplusProductionJson]):
    help = "Fit Schaefer's and Fox's models to annual catch and effort, and print MSY."
    described = SURPLUS_HELP
    csv_header = ["reservoir", "source", "model", "year", "quantity", "value", "lower", "upper"]

    def result(self, reservoir: Reservoir, options: dict[str, Any]) -> SurplusProductionJson:
        result = surplus_production(reservoir, **SurplusQuery(options).arguments())
        self.warn(reservoir.name, result["warnings"])
        for series in result["series"]:
            notes = layout.series_notes(series)
            self.warn(f"{reservoir.name}, {layout.series_title(series).lower()}", notes)
        return result

    def rows(self, result: SurplusProductionJson) -> Iterable[list[Any]]:
        return layout.surplus_rows(result)

    def paragraphs(self, result: SurplusProductionJson) -> Iterable[str]:
        yield ", ".join(filter(None, (result["reservoir"], result["species"])))
        if not result["series"]:
            yield "No data. Import the table past_totals, or record landings."
        for series in result["series"]:
            yield f"{layout.series_title(series)}\n{layout.series_summary(series)}"
            yield from (table.as_text() for table in layout.series_tables(series))
