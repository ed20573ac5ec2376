from collections.abc import Iterable
from typing import Any

from cedrs.planning.commands import ReservoirCommand
from cedrs.planning.forms import PLAN_HELP, PlanQuery
from cedrs.planning.plans import survey_plan
from cedrs.planning.shapes import PlanJson
from cedrs.planning.tables import plans as layout
from cedrs.registry.models import Reservoir


class Command(ReservoirCommand[PlanJson]):
    help = "Print what more sampling days would buy, which strata matter, and a calendar."
    described = PLAN_HELP
    csv_header = ["reservoir", "part", "item", "quantity", "value"]

    def result(self, reservoir: Reservoir, options: dict[str, Any]) -> PlanJson:
        plan = survey_plan(reservoir, **PlanQuery(options).arguments())
        self.warn(reservoir.name, plan["warnings"] + plan["calendar"]["warnings"])
        return plan

    def rows(self, result: PlanJson) -> Iterable[list[Any]]:
        return layout.plan_rows(result)

    def paragraphs(self, result: PlanJson) -> Iterable[str]:
        yield f"{result['reservoir']}, from the records of {result['from']} to {result['to']}"
        yield layout.plan_summary(result)
        yield from (table.as_text() for table in layout.precision_tables(result))
        if result["anova"]:
            yield layout.anova_summary(result["anova"])
            yield from (table.as_text() for table in layout.anova_tables(result["anova"]))
        yield layout.calendar_table(result["calendar"]).as_text()
