"""A ``survey_plan`` laid out for reading."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.utils.dateformat import format as format_date
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from assessment.planning import AnovaJson, FactorTestJson
from cedrs.common.display import UNKNOWN, Table, format_quantity
from cedrs.common.wording import in_words
from cedrs.planning.shapes import CalendarJson, PlanJson

_MOST_PAIRS = 10


def plan_summary(plan: PlanJson) -> str:
    figures = {"target": f"{plan['target']:.0%}", "days": plan["days_needed"]}
    if not plan["precision"]:
        return _("The records cannot yet show how many days are needed. Start with two a month.")
    if plan["days_needed"] is None:
        words = _("Even daily sampling would not reach ±%(target)s. Interview more of the trips.")
        return words % figures
    words = ngettext(
        "For a year's catch within about ±%(target)s, sample each site on %(days)s day a month.",
        "For a year's catch within about ±%(target)s, sample each site on %(days)s days a month.",
        plan["days_needed"],
    )
    row = next(row for row in plan["precision"] if row["days_per_month"] == plan["days_needed"])
    if round(widest := row["catch"]["upper"] or 0, 2) <= plan["target"]:
        return words % figures
    doubt = _("This is a forecast, and the limits could turn out as wide as %(widest)s.")
    return f"{words % figures} {doubt % {'widest': _error(widest)}}"


def precision_tables(plan: PlanJson) -> list[Table]:
    """The forecast and then Pet's rule, where the records allow each."""
    days, catch, trips, cpue = _("Days a month"), _("Catch"), _("Trips"), _("Kg per trip")
    tables = []
    if plan["precision"]:
        rows = [
            [
                str(row["days_per_month"]),
                _error(row["catch"]["value"]),
                f"{row['catch']['lower']:.0%}–{row['catch']['upper']:.0%}",
                _error(row["trips"]),
                _error(row["cpue"]),
            ]
            for row in plan["precision"]
        ]
        header = [days, catch, _("Range of this forecast"), trips, cpue]
        tables.append(Table(_("The 95% limits to expect for a year"), header, rows))
    if rule := plan["pet_rule"]:
        title = _(
            "For comparison, Pet's rule, which takes all days as alike: %(trips)s interviews a "
            "year for %(error)s on kg per trip"
        ) % {"trips": f"{rule['trips_needed']:,}", "error": _error(rule["cpue_target"])}
        rows = [
            [str(row["days_per_month"]), *map(_error, (row["catch"], row["effort"], row["cpue"]))]
            for row in rule["errors"]
        ]
        note = _(
            "This rule supposes that every trip is interviewed and that there are no good and bad "
            "days, so it often promises too much."
        )
        tables.append(Table(title, [days, catch, trips, cpue], rows, note=note))
    return tables


def anova_summary(anova: AnovaJson) -> str:
    names = [_factor(t["factor"]) for t in anova["factors"] if t["verdict"] == "differs"]
    if not names:
        return _("No clear difference in catch per trip was found. More days might show one.")
    return _(
        "Catch per trip differs by: %(factors)s. Sample every month and site, and interview each "
        "kind of trip in proportion to its landings."
    ) % {"factors": ", ".join(names)}


def anova_tables(anova: AnovaJson) -> list[Table]:
    """The tests, then each factor's levels and the pairs that differ."""
    verdicts = {
        "differs": _("Yes"),
        "no_clear_difference": _("Not clearly"),
        "one_level": _("Nothing to compare"),
        "too_few_days": _("Too few days to tell"),
    }
    rows, details = [], []
    for test in anova["factors"]:
        mixed = ", ".join(map(_factor, test["confounded_with"]))
        figures = [UNKNOWN] * 4
        if test["p"] is not None:
            p = "<0.001" if test["p"] < 0.001 else f"{test['p']:.3f}"
            df = f"{test['df']}, {test['error_df']}"
            figures = [f"{test['share']:.0%}", f"{test['f']:.2f}", df, p]
        rows.append([_factor(test["factor"]), verdicts[test["verdict"]], mixed, *figures])
        details += _details(test) if len(test["levels"]) > 1 else []
    header = [_("By"), _("Do catches differ?"), _("Cannot be told from"), _("Share of variation")]
    title = _("Analysis of variance of ln catch per trip: %(trips)s trips on %(days)s days")
    return [Table(title % anova, [*header, "F", "df", "p"], rows, text_columns=3), *details]


def calendar_table(calendar: CalendarJson) -> Table:
    sites = sorted({visit["site"] for month in calendar["months"] for visit in month["visits"]})
    rows = []
    for month in calendar["months"]:
        name = format_date(date.fromisoformat(f"{month['month']}-01"), "M Y")
        poyas = ", ".join(
            _day(day["date"]) + "*" * (day["reason"] == "computed_poya")
            for day in month["days_off"]
            if day["reason"] in ("poya", "computed_poya")
        )
        dates = {s: [_day(v["date"]) for v in month["visits"] if v["site"] == s] for s in sites}
        visited = [(site, ", ".join(days)) for site, days in dates.items() if days]
        nothing = [("", _("closed") if month["closed"] else UNKNOWN)]
        for line, (site, days) in enumerate(visited or nothing):
            rows.append(["" if line else name, site, days, "" if line else poyas])
    header = [_("Month"), _("Site"), _("Sampling days"), _("Poya day")]
    return Table(_("Sampling days"), header, rows, text_columns=4)


def calendar_rows(plan: PlanJson) -> Iterator[list[Any]]:
    """A header, then a row for each visit."""
    yield ["reservoir", "site", "date"]
    for month in plan["calendar"]["months"]:
        for visit in month["visits"]:
            yield [plan["reservoir"], visit["site"], date.fromisoformat(visit["date"])]


def plan_rows(plan: PlanJson) -> Iterator[list[Any]]:
    """Unrounded rows of reservoir, part, item, quantity and value."""
    name = plan["reservoir"]
    yield [name, "precision", plan["target"], "days_needed", plan["days_needed"]]
    for row in plan["precision"]:
        figures = {
            "catch": row["catch"]["value"],
            "catch_error": row["catch_error"],
            "trips": row["trips"],
            "cpue": row["cpue"],
            "catch_lower": row["catch"]["lower"],
            "catch_upper": row["catch"]["upper"],
        }
        yield from ([name, "precision", row["days_per_month"], *one] for one in figures.items())
    if rule := plan["pet_rule"]:
        yield [name, "pet_rule", rule["cpue_target"], "trips_needed", rule["trips_needed"]]
        for errors in rule["errors"]:
            for kind in ("catch", "effort", "cpue"):
                yield [name, "pet_rule", errors["days_per_month"], kind, errors[kind]]
    for test in plan["anova"]["factors"] if plan["anova"] else []:
        for key in ("verdict", "share", "f", "df", "error_df", "p"):
            yield [name, "anova", test["factor"], key, test[key]]
    for _name, site, day in list(calendar_rows(plan))[1:]:
        yield [name, "calendar", site, "date", day]


def _details(test: FactorTestJson) -> list[Table]:
    factor = {"factor": _factor(test["factor"])}
    names = {one["name"]: in_words(one.get("name_wording", one["name"])) for one in test["levels"]}
    levels = Table(
        _("%(factor)s: those that share a letter do not clearly differ (Tukey's test)") % factor
        if test["levels"][0]["group"]
        else factor["factor"],
        [factor["factor"], _("Letters"), _("Mean kg"), _("Trips"), _("Empty trips"), _("Days")],
        [
            [names[level["name"]], level["group"] or UNKNOWN, f"{level['mean_kg']:,.1f}"]
            + [f"{count:,}" for count in (level["trips"], level["empty_trips"], level["days"])]
            for level in test["levels"]
        ],
        text_columns=2,
    )
    differing = [pair for pair in test["pairs"] if pair["differs"]]
    differing.sort(key=lambda pair: -(pair["ratio"]["lower"] or 0))
    pairs = Table(
        _("%(factor)s: the clearest differences, other things equal") % factor,
        [_("Higher"), _("Lower"), _("Times as much")],
        [
            [names[p["higher"]], names[p["lower"]], format_quantity(p["ratio"])]
            for p in differing[:_MOST_PAIRS]
        ],
        text_columns=2,
    )
    return [table for table in (levels, pairs) if table.rows]


def _factor(factor: str) -> str:
    return {
        "month": _("Month"),
        "season": _("Season"),
        "site": _("Site"),
        "area": _("Fishing area"),
        "gear": _("Gear"),
        "method": _("Method"),
    }[factor]


def _error(share: float | None) -> str:
    return UNKNOWN if share is None else f"±{share:.0%}"


def _day(iso: str) -> str:
    return format_date(date.fromisoformat(iso), "D j")
