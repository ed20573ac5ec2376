"""The pages for the long-term yield and the survey plan."""

from __future__ import annotations

from contextlib import suppress
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.contrib import messages
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from cedrs.accounts.access import user_who, visible_reservoir
from cedrs.common.drawing import embedded
from cedrs.common.problems import InputError
from cedrs.common.spreadsheets import csv_bytes, download, xlsx_bytes
from cedrs.estimates.tables import notes
from cedrs.planning.forms import DayOffForm, PlanQuery, RulesForm, SurplusQuery
from cedrs.planning.models import CalendarRules, DayOff
from cedrs.planning.plans import survey_plan
from cedrs.planning.sampling_calendar import days_off_of
from cedrs.planning.shapes import PlanJson
from cedrs.planning.tables import plans
from cedrs.planning.tables.surplus import series_notes, series_summary, series_tables, series_title
from cedrs.planning.yields import surplus_production
from cedrs.registry.models import Reservoir, Species


@require_safe
def surplus(request: HttpRequest, reservoir_id: int) -> HttpResponse:
    from cedrs.planning.charts import series_charts

    reservoir, form = visible_reservoir(request, reservoir_id), SurplusQuery(request.GET)
    every = [(one.key, one.scientific_name) for one in Species.objects.all()]
    form.fields["species"].widget = forms.Select(choices=[("", _("All species")), *every])
    context: dict[str, Any] = {}
    with suppress(InputError):
        result = surplus_production(reservoir, **form.arguments())
        context["warnings"] = notes(result)
        context["sections"] = [
            {
                "title": series_title(series),
                "summary": series_summary(series),
                "notes": series_notes(series),
                "charts": embedded(series_charts(series)),
                "tables": series_tables(series),
            }
            for series in result["series"]
        ]
    return _show(request, "planning/surplus.html", reservoir, form, context)


@require_safe
def planner(request: HttpRequest, reservoir_id: int) -> HttpResponse:
    from cedrs.planning.charts import plan_charts

    reservoir, form = visible_reservoir(request, reservoir_id), PlanQuery(request.GET)
    context: dict[str, Any] = {}
    with suppress(InputError):
        plan = survey_plan(reservoir, **form.arguments())
        form = PlanQuery(
            request.GET.dict()
            | {"from": plan["from"], "to": plan["to"], "target": round(100 * plan["target"])}
            | {"start": plan["calendar"]["from"], "months": len(plan["calendar"]["months"])}
        )
        context = _calendar_context(plan) | {
            "summary": plans.plan_summary(plan),
            "warnings": notes(plan),
            "charts": embedded(plan_charts(plan)),
            "tables": plans.precision_tables(plan),
            "anova_summary": plan["anova"] and plans.anova_summary(plan["anova"]),
            "anova_tables": plan["anova"] and plans.anova_tables(plan["anova"]),
        }
    return _show(request, "planning/planner.html", reservoir, form, context)


@require_safe
def calendar(request: HttpRequest, reservoir_id: int, kind: str = "") -> HttpResponse:
    reservoir, form = visible_reservoir(request, reservoir_id), PlanQuery(request.GET)
    if not form.is_valid():
        return _show(request, "planning/planner.html", reservoir, form, {})
    plan = survey_plan(reservoir, **form.arguments(), with_anova=False)
    if not kind:
        return _show(request, "planning/calendar.html", reservoir, form, _calendar_context(plan))
    rows = plans.calendar_rows(plan)
    content = csv_bytes(rows) if kind == "csv" else xlsx_bytes({"sampling_days": rows})
    return download(content, f"sampling-days-{reservoir.pk}-{plan['calendar']['from']}.{kind}")


@require_http_methods(["GET", "HEAD", "POST"])
def days_off(request: HttpRequest, reservoir_id: int) -> HttpResponse:
    user = user_who("may_manage", request)
    reservoir = visible_reservoir(request, reservoir_id)
    rules = CalendarRules.of(reservoir)
    if rules.reservoir_id is None:
        # The country's rules are only the starting point of the reservoir's own.
        own = {name: getattr(rules, name) for name in RulesForm.Meta.fields}
        rules = CalendarRules(reservoir=reservoir, **own)
    if (number := request.POST.get("remove", "")).isdecimal():
        entry = get_object_or_404(DayOff, reservoir=reservoir, pk=int(number[:18]))
        entry.delete_as(user, "Removed")
        messages.success(request, _("Removed: %(dates)s.") % {"dates": entry})
        return redirect(request.path)
    adding = "add" in request.POST
    rules_form = RulesForm(
        None if adding else request.POST or None, instance=rules, label_suffix=""
    )
    date_form = DayOffForm(
        request.POST if adding else None, instance=DayOff(reservoir=reservoir), label_suffix=""
    )
    posted = date_form if adding else rules_form
    if posted.is_valid():
        posted.save()
        messages.success(
            request, _("Saved. The sampling days may have changed, so print them again.")
        )
        return redirect(request.path)
    year_start = timezone.localdate().replace(month=1, day=1)
    entries = days_off_of(reservoir).filter(
        Q(first_day__gte=year_start) | Q(last_day__gte=year_start)
    )
    context = {"rules_form": rules_form, "date_form": date_form, "entries": entries}
    return _show(request, "planning/days_off.html", reservoir, posted, context)


def _calendar_context(plan: PlanJson) -> dict[str, Any]:
    drawn = plan["calendar"]
    query = {
        "days": drawn["days_per_month"],
        "visits": "together" if drawn["same_days"] else "turns",
        "start": drawn["from"],
        "months": len(drawn["months"]),
    }
    return {
        "calendar": drawn,
        "calendar_table": plans.calendar_table(drawn),
        "calendar_notes": notes(drawn),
        "calendar_query": urlencode(query),
    }


def _show(
    request: HttpRequest,
    template: str,
    reservoir: Reservoir,
    form: forms.BaseForm,
    context: dict[str, Any],
) -> HttpResponse:
    context |= {"reservoir": reservoir, "form": form}
    return render(request, template, context, status=400 if form.errors else 200)
