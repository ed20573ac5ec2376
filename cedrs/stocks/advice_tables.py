"""Advice and scenarios laid out for reading."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import TYPE_CHECKING, Literal

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from assessment.results import QuantityJson
from assessment.scenario import ScenarioJson
from assessment.sentences import SentenceJson, SpeciesNames
from cedrs.common.display import UNKNOWN, Table
from cedrs.common.wording import in_words

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

    from assessment.forecast import (
        AdviceJson,
        CourseJson,
        DescribedOutcomeJson,
        RatiosJson,
        SensitivityJson,
        StockOutcomeJson,
        WaitJson,
    )
    from assessment.stock import StockJson

__all__ = [
    "by_stock",
    "by_year",
    "collapsing",
    "headlines",
    "long_rows",
    "meshes",
    "options",
    "paragraphs",
    "said",
    "scenario_words",
    "sensitivity",
]

_FIGURES: dict[Literal["catch", "cpue", "biomass", "spawning_biomass"], StrOrPromise] = {
    "catch": gettext_lazy("Catch"),
    "cpue": gettext_lazy("Catch per trip"),
    "biomass": gettext_lazy("Fish in the water"),
    "spawning_biomass": gettext_lazy("Spawners"),
}
_VALUES = {
    "linf_cm": gettext_lazy("Asymptotic length L∞"),
    "k": gettext_lazy("Growth coefficient K"),
    "m": gettext_lazy("Natural mortality M"),
    "f": gettext_lazy("Fishing mortality F"),
    "maturity_cm": gettext_lazy("Length at maturity"),
    "selection_factor": gettext_lazy("Selection factor"),
    "selection_cv": gettext_lazy("Width of selection"),
    "lc_cm": gettext_lazy("Length at first capture"),
}


def said(sentences: Iterable[SentenceJson]) -> list[str]:
    """Stored sentences in the reader's language.

    A caller may first change their ``values``, as a PDF does to shorten or translate names.
    """
    return [in_words(_with_its_values(one)) for one in sentences]


def _with_its_values(one: SentenceJson) -> SentenceJson:
    """Make the English again, and drop any part whose value has been replaced."""
    pattern, values, parts = one["pattern"], one["values"], one.get("parts", {})
    return {
        "code": one.get("code", ""),
        "message": pattern % values,
        "pattern": pattern,
        "values": values,
        "parts": {name: part for name, part in parts.items() if part["message"] == values[name]},
        "species": one.get("species", []),
    }


def paragraphs(advice: AdviceJson) -> list[str]:
    """What follows the headline: the reasons, the cost, and what else to know."""
    costs = advice["outcome"]["sentences"] if advice["outcome"] else []
    parts = groupby(advice["sentences"][1:], lambda one: one in costs)
    return [" ".join(said(sentences)) for _is_cost, sentences in parts]


def scenario_words(scenario: ScenarioJson) -> str:
    parts = []
    if nets := scenario["nets"]:
        total = sum(share for _mm, share in nets)
        mix = ", ".join(f"{mm:g} mm {share / total:.0%}" for mm, share in nets)
        parts.append(_("Nets of %(mix)s") % {"mix": mix})
    if mesh_mm := scenario["min_mesh_mm"]:
        parts.append(_("Smallest mesh %(mesh)g mm") % {"mesh": mesh_mm})
    if (effort := scenario["effort"]) != 1:
        parts.append(_("Effort %(share)s of today's") % {"share": f"{effort:.0%}"})
    if mesh_mm := scenario["small_mesh_mm"]:
        second = {"mesh": mesh_mm, "share": f"{scenario['small_mesh_effort']:.0%}"}
        parts.append(_("A second fishery of %(mesh)g mm, with %(share)s of today's nets") % second)
    if zone := scenario["small_mesh_zone"]:
        zones = {"zone": zone, "zones": len(scenario["zones_ha"])}
        parts.append(_("In zone %(zone)s of %(zones)s from the shore") % zones)
    return ". ".join(parts) or _("No change")


def collapsing(outcome: DescribedOutcomeJson) -> list[str | None]:
    """The species that could collapse. Their catch after the first year is not to be shown."""
    warned = (one for one in outcome["sentences"] if one["code"] == "may_collapse")
    return [species for one in warned for species in one["species"]]


def headlines(outcome: DescribedOutcomeJson) -> list[dict[str, str]]:
    """Changes from today, with their limits as the ``detail``."""
    later = outcome["long_term"]
    figures = {
        _("Catch, first year"): outcome["years"][0]["catch"],
        _("Catch, long run"): later["catch"],
        _("Per trip, long run"): later["cpue"],
        _("Spawners, long run"): later["spawning_biomass"],
    }
    shown = [
        {
            "label": label,
            "value": _change(ratio["value"]),
            "detail": _("%(lower)s to %(upper)s")
            % {"lower": _change(ratio["lower"]), "upper": _change(ratio["upper"])},
        }
        for label, ratio in figures.items()
    ]
    if collapsing(outcome):
        for lasting_catch in shown[1:3]:
            lasting_catch |= {"value": UNKNOWN, "detail": _("A stock could collapse")}
    return shown


def by_year(outcome: DescribedOutcomeJson) -> Table:
    untold = ("catch", "cpue") if collapsing(outcome) else ()

    def row(label: str, figures: RatiosJson, withheld: Sequence[str]) -> list[str]:
        return [label, *(UNKNOWN if n in withheld else _percent(figures[n]) for n in _FIGURES)]

    years = [row(str(y["year"]), y, untold if y["year"] > 1 else ()) for y in outcome["years"]]
    return Table(
        _("By year, as % of today, with 95% limits"),
        [_("Year"), *map(str, _FIGURES.values())],
        [*years, row(_("Long run"), outcome["long_term"], untold)],
        ends_with_total=True,
        note=_collapse_note(outcome),
    )


def by_stock(outcome: DescribedOutcomeJson) -> Table:
    labels = [
        _("Catch in the first year, % of today"),
        _("Catch in the long run, % of today"),
        _("Largest loss in a year, %"),
        _("Catch is back in year"),
        _("Loss is made up by year"),
        _("Spawning today, % of unfished"),
        _("Spawning in the long run, % of unfished"),
    ]

    def cells(one: CourseJson, *, could_collapse: bool) -> list[str]:
        later = [
            *map(_percent, (one["long_term"]["catch"], one["largest_loss"])),
            *map(_years, (one["years_to_recover"], one["years_to_repay"])),
        ]
        first_year = _percent(one["years"][0]["catch"])
        return [first_year, *(UNKNOWN if could_collapse else cell for cell in later)]

    stocks, untold = outcome["stocks"], collapsing(outcome)
    names = list(_distinct_names(stocks).values())
    columns = [
        [
            *cells(stock, could_collapse=stock["species"] in untold),
            *map(_percent, (stock["spr_today"], stock["spr"])),
        ]
        for stock in stocks
    ]
    if len(stocks) > 1:
        names.insert(0, _("Together"))
        columns.insert(0, [*cells(outcome, could_collapse=bool(untold)), "", ""])
    rows = [list(row) for row in zip(labels, *columns, strict=True)]
    title = _("Cost and gain, with 95% limits")
    return Table(title, [_("Figure"), *names], rows, note=_collapse_note(outcome))


def options(advice: AdviceJson, stocks: Sequence[StockJson]) -> Table | None:
    """The changes that were weighed. Spawning is that of the stock which is nearest its limit."""
    if not (weighed := advice.get("options")):
        return None
    simulated = [stock for stock in stocks if stock["species"] in weighed[0]["spr"]]
    weakest = min(simulated, key=lambda stock: (stock["spr"]["value"] or 0) / stock["spr_limit"])
    weakest = next((s for s in simulated if s["species"] == advice["limiting_species"]), weakest)
    advised = advice["outcome"] and advice["outcome"]["scenario"]
    rows = [[_("No change"), "100", "100", "", _percent(weakest["spr"])]]
    for option in weighed:
        words = scenario_words(option["scenario"])
        rows.append(
            [
                _("%(change)s (advised)") % {"change": words}
                if option["scenario"] == advised
                else words,
                _percent(option["first_year"]["catch"]),
                _percent(option["long_term"]["catch"]),
                _years(option["years_to_repay"]),
                _percent(option["spr"][weakest["species"]]),
            ]
        )
    header = [
        _("Change"),
        _("First year's catch, %"),
        _("Long-run catch, %"),
        _("Loss made up by year"),
        _("Spawning of %(species)s, %% of unfished")
        % {"species": _distinct_names(stocks)[weakest["species"]]},
    ]
    note = _("Catches are in %% of today's. The safe limit of spawning is %(limit).0f%%.")
    title = _("Other changes compared, with 95% limits")
    return Table(title, header, rows, note=note % {"limit": 100 * weakest["spr_limit"]})


def meshes(advice: AdviceJson, stocks: Sequence[StockJson]) -> Table | None:
    if "action" not in advice or not (advice["nets"] or advice["bandara"]):
        return None
    advised_mm, legal_mm = advice["min_mesh_mm"], advice["legal_mesh_mm"]
    rows = [
        [_("Advised smallest mesh"), f"{advised_mm:g} mm" if advised_mm else _("no new mesh")],
        [_("Legal minimum"), f"{legal_mm:g} mm" if legal_mm else _("not recorded")],
    ]
    if (share := advice["share_below_legal"]) is not None:
        rows.append([_("Counted nets below the legal minimum"), f"{share:.0%}"])
    names = _distinct_names(stocks)
    for one in advice["bandara"]:
        label = _("Bandara's mesh for %(species)s, from a best first capture at %(length).0f cm")
        values = {"species": names[one["species"]], "length": one["best_lc_cm"]["value"]}
        rows.append([label % values, f"{_rounded(one['mesh_mm'])} mm"])
    note = _(
        "Bandara's mesh is shown for comparison. It comes from the classic methods, which misread "
        "gillnet catches, and the advice does not rest on it."
    )
    return Table(_("Meshes"), [_("Mesh"), _("Size")], rows, note=note if advice["bandara"] else "")


def sensitivity(
    rows: Sequence[SensitivityJson],
    stocks: Sequence[StockJson | StockOutcomeJson],
    outcome: DescribedOutcomeJson | None = None,
) -> Table | None:
    """With the scenario's ``outcome``, a stock that could collapse gets no long-run catch."""
    names, untold = _distinct_names(stocks), collapsing(outcome) if outcome else []
    paired: dict[tuple[str | None, str | None], list[SensitivityJson]] = {}
    for row in rows:
        paired.setdefault((row["species"], row["value"]), []).append(row)
    body = [
        [
            names[species],
            str(_VALUES[value]) if value else _("Middle values"),
            _side_by_side(row["first_year_catch"] for row in pair),
            UNKNOWN if species in untold else _side_by_side(row["long_term_catch"] for row in pair),
            _side_by_side(row["spr"] for row in pair),
        ]
        for (species, value), pair in paired.items()
    ]
    header = [_("Species"), _("Value"), _("First year's catch, %"), _("Long-run catch, %")]
    title = _("If one value were a tenth lower / higher")
    return Table(title, [*header, _("Spawning, % of unfished")], body, 2) if body else None


def long_rows(outcome: DescribedOutcomeJson) -> Iterator[list[str | float | None]]:
    """Unrounded multiples of today's, with the header first. No species means all together."""
    yield ["species", "year", "quantity", "value", "lower", "upper"]
    yield from _course_rows(None, outcome)
    for stock in outcome["stocks"]:
        yield from _course_rows(stock["species"], stock)
        for name in ("spr_today", "spr"):
            yield [stock["species"], None, name, *_with_limits(stock[name])]


def _course_rows(species: str | None, course: CourseJson) -> Iterator[list[str | float | None]]:
    periods: list[tuple[int | str, RatiosJson]] = [(year["year"], year) for year in course["years"]]
    for period, figures in [*periods, ("long_term", course["long_term"])]:
        yield from ([species, period, name, *_with_limits(figures[name])] for name in _FIGURES)
    for name in ("largest_loss", "years_to_recover", "years_to_repay"):
        yield [species, None, name, *_with_limits(course[name])]


def _distinct_names(stocks: Sequence[StockJson | StockOutcomeJson]) -> dict[str | None, str]:
    """By species. Those that share a common name go by their scientific ones."""
    every = [SpeciesNames.from_json(stock) for stock in stocks]
    uses = Counter(names.familiar for names in every)
    distinct = (one if uses[one.familiar] == 1 else replace(one, common_name=None) for one in every)
    return {names.species: in_words(names.familiar) for names in distinct}


def _collapse_note(outcome: DescribedOutcomeJson) -> str:
    return " ".join(said(one for one in outcome["sentences"] if one["code"] == "may_collapse"))


def _with_limits(quantity: QuantityJson) -> tuple[float | None, float | None, float | None]:
    return quantity["value"], quantity["lower"], quantity["upper"]


def _change(ratio: float | None) -> str:
    if ratio is None:
        return UNKNOWN
    points = round(100 * (ratio - 1))
    return f"{points:+,}%".replace("-", "\N{MINUS SIGN}") if points else "0%"


def _side_by_side(ratios: Iterable[float]) -> str:
    return " / ".join(f"{100 * ratio:.0f}" for ratio in ratios)


def _percent(ratio: QuantityJson) -> str:
    return _rounded(ratio, times=100)


def _rounded(quantity: QuantityJson, times: float = 1) -> str:
    value, lower, upper = (
        UNKNOWN if number is None else f"{times * number:.0f}" for number in _with_limits(quantity)
    )
    return value if lower == upper else f"{value} ({lower}–{upper})"


def _years(years: WaitJson) -> str:
    if years["upper"] == 1:
        return _("no loss")
    value, lower, upper = (str(year or _("never")) for year in _with_limits(years))
    return value if lower == upper else f"{value} ({lower}–{upper})"
