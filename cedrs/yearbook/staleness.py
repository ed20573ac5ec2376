"""Find out whether the records that a draft rests on have changed since it was made.

The cheap test comes first: the count of writes, from ``write_counts``. Only if that has moved are
the rows read and compared by their ``digests``.
"""

from __future__ import annotations

import math

from django.utils.translation import gettext_lazy as _

from assessment.catch import ChangeJson, YearChangeJson
from cedrs.estimates.details import reservoir_figures
from cedrs.estimates.shapes import ReservoirEstimateJson
from cedrs.registry.models import Reservoir
from cedrs.stocks.models import Run
from cedrs.yearbook.condensed import parts_of, species_catches, totals_of
from cedrs.yearbook.digests import PRIOR_QUANTITIES, SURROUNDINGS, YEAR_BEFORE, digests_of
from cedrs.yearbook.models import Draft
from cedrs.yearbook.shapes import PartsJson, TotalsJson
from cedrs.yearbook.write_counts import Writes

_ROUNDING = 1e-9
# A report gives the change from the year before in whole percent.
_LEAST_TELLING_PERCENT = 0.5
_CHANGE_WORDS = {
    SURROUNDINGS: _("landing sites, or records of other months that the estimate draws on"),
    "registry.reservoir": _("the reservoir's details"),
    "registry.stockparameters": _("stock parameters"),
    "registry.fishingdays": _("fishing days"),
    "registry.waterlevel": _("water levels"),
    "registry.levelarea": _("the table of levels and areas"),
    "registry.species": _("what is known of the species"),
    "registry.speciesprior": _("what is known of the species"),
    PRIOR_QUANTITIES: _("what is known of the species"),
    "registry.gear": _("gears"),
    "registry.meshonsale": _("meshes on sale"),
    "experiments.panel": _("experimental nets"),
    "experiments.panelfish": _("experimental nets"),
    "surveys.framesurvey": _("frame surveys"),
    "surveys.framenet": _("mesh counts"),
    "surveys.landingday": _("counts of trips"),
    "surveys.trip": _("trips"),
    "surveys.net": _("nets"),
    "surveys.catch": _("catches"),
    "surveys.length": _("lengths"),
    "surveys.lengthsample": _("lengths"),
}


def look_again(draft: Draft) -> bool:
    """Bring ``draft.changed`` up to date, unsaved. Return whether there was anything to check."""
    writes = Writes([draft.reservoir_id]).bearing_on(draft.reservoir_id, draft.period)
    if writes == draft.checked_at_writes:
        return False
    then, now = draft.digests, digests_of(draft.reservoir_id, draft.period, draft.read_on)
    # Older drafts lack these two digests.
    noted = {*then, *now} - ({PRIOR_QUANTITIES, YEAR_BEFORE} - {*then})
    differing = {table for table in noted if then.get(table) != now.get(table)}
    changed = sorted(differing - {SURROUNDINGS, YEAR_BEFORE})
    if differing and not changed and not _figures_stand(draft):
        changed = [SURROUNDINGS]
    draft.checked_at_writes, draft.changed = writes, changed
    return True


def save_check(draft: Draft) -> None:
    draft.save(update_fields=["checked_at_writes", "changed"])


def check(draft: Draft) -> None:
    if look_again(draft):
        save_check(draft)


def changes_in_words(draft: Draft) -> list[str]:
    """What had changed at the draft's last check, in the reader's language."""
    words = (str(_CHANGE_WORDS.get(table, _("other records"))) for table in draft.changed)
    return list(dict.fromkeys(words))


def _figures_stand(draft: Draft) -> bool:
    figures = reservoir_figures(Reservoir.objects.get(pk=draft.reservoir_id), draft.period)
    return _estimate_stands(draft, figures) and _comparison_stands(draft, figures["change"])


def _comparison_stands(draft: Draft, change: YearChangeJson) -> bool:
    """Whether the comparison with the year before would still read as the report has it.

    That is also true of a report that makes no comparison.
    """
    runs = Run.objects.filter(pk=draft.run_id)
    then = runs.values_list("estimate__change__figures", flat=True).get() or {}
    now = change["figures"]
    return all(name in now and _reads_alike(then[name], now[name]) for name in then)


def _reads_alike(then: ChangeJson, now: ChangeJson) -> bool:
    a, b = then["percent"]["value"], now["percent"]["value"]
    is_near = a == b if a is None or b is None else abs(a - b) < _LEAST_TELLING_PERCENT
    return is_near and then["verdict"] == now["verdict"]


def _estimate_stands(draft: Draft, estimate: ReservoirEstimateJson) -> bool:
    then = _numbers(draft.totals, draft.parts)
    now = _numbers(totals_of(estimate), parts_of(estimate))
    return len(then) == len(now) and all(
        a == b
        if a is None or b is None
        else math.isclose(a, b, rel_tol=_ROUNDING, abs_tol=_ROUNDING)
        for a, b in zip(then, now, strict=True)
    )


def _numbers(totals: TotalsJson, parts: PartsJson) -> list[float | None]:
    by_name = sorted(species_catches(parts), key=lambda species: species[1])
    quantities = [totals["catch_kg"], totals["trips"], totals["yield_kg_per_ha"], *parts["months"]]
    quantities += [packed for _key, _name, packed in by_name]
    return [number for *shown, _df in quantities for number in shown]
