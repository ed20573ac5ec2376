"""A reservoir's advice: the rule's choice, its cost, and what stands beside it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from assessment.effort import Nets
from assessment.forecast import _advice_wording as wording
from assessment.forecast._assessed_stock import AssessedStock
from assessment.forecast._cautions import TRUSTED_MESH_RATIO
from assessment.forecast._cost_wording import cost
from assessment.forecast._fishery import Fishery
from assessment.forecast._rule import (
    FEWEST_NETS_CHANGED,
    LEAST_SIMULATED_SHARE,
    Choice,
    candidate_meshes_mm,
    choose,
)
from assessment.forecast._shapes import (
    Action,
    AdviceJson,
    BandaraMeshJson,
    DescribedOutcomeJson,
    IsoplethsJson,
    OptionJson,
    OutcomeJson,
)
from assessment.messages import Message, joined
from assessment.scenario import MESH_RANGE_MM, Scenario, share_below
from assessment.selectivity import nile_tilapia_mesh_mm
from assessment.sentences import Sentence, percent, sentence
from assessment.stock import Status

_VERDICTS = (Status.HEALTHY, Status.FULLY_EXPLOITED, Status.OVEREXPLOITED)
_EFFORT_OPTION = 0.75
_GRID_STEPS = 20


@dataclass(frozen=True, kw_only=True)
class Setting:
    """What the advice needs to know of a reservoir, beside its stocks.

    Attributes:
        annual_catch_kg: A year's catch of all species, in kg, so that a loss can be given in kg.
        legal_mesh_mm: The smallest lawful mesh, in mm. No finer one is advised.
        counted_nets: Each mesh (mm) with its pieces, for the share that is below the law. Without
            them, the nets of the fit are used.
        meshes_on_sale_mm: The meshes that can be advised, in mm. The default ones are those of
            Bandara et al. (2020).
    """

    annual_catch_kg: float | None = None
    legal_mesh_mm: float | None = None
    counted_nets: Nets = ()
    meshes_on_sale_mm: Sequence[float] = (69, 76, 84, 89, 102, 114)


def advise(fishery: Fishery, setting: Setting | None = None) -> AdviceJson:
    """Choose one mesh and effort for all stocks together, and say it in words.

    Args:
        fishery: The reservoir's assessed stocks.
        setting: Its law, its nets and the meshes on sale. The default has no legal minimum.

    Returns:
        The advice. Its ``action`` is "raise_mesh", "enforce_mesh", "cut_effort", "no_change" or
        "not_enough_evidence", so too little data is an answer and not an error. ``min_mesh_mm`` is
        null unless nets should change.
    """
    setting, stocks = setting or Setting(), fishery._assessed
    legal_mm = setting.legal_mesh_mm
    on_sale_mm = [
        mm for mm in setting.meshes_on_sale_mm if MESH_RANGE_MM[0] <= mm <= MESH_RANGE_MM[1]
    ]
    meshes_mm = candidate_meshes_mm(fishery, on_sale_mm, legal_mm)
    choice = choose(fishery, meshes_mm)
    if choice:
        action = _action(choice, fishery.nets, on_sale_mm, legal_mm)
        outcome = describe(fishery, choice.scenario, setting.annual_catch_kg)
        reasons = wording.why(choice, outcome, meshes_were_tried=bool(meshes_mm))
        said = [wording.what_to_do(choice.scenario, action), *reasons]
        sentences = [one.to_json() for one in said] + outcome["sentences"] + outcome["warnings"]
    else:
        action, said = _without_change(fishery)
        outcome, sentences = None, [one.to_json() for one in said]
    below_legal = share_below(setting.counted_nets or fishery.nets, legal_mm) if legal_mm else None
    law = _law(legal_mm, below_legal, mesh_is_advised=action in ("raise_mesh", "enforce_mesh"))
    closing = [*law, *wording.what_to_collect(stocks)]
    sentences += [one.to_json() for one in closing]

    options = [Scenario(min_mesh_mm=mm) for mm in meshes_mm] + [Scenario(effort=_EFFORT_OPTION)]
    if choice and choice.scenario not in options:
        options.append(choice.scenario)
    summary = joined(map(Message.from_json, sentences), code=action)
    return {
        "action": action,
        "min_mesh_mm": choice.scenario.min_mesh_mm if choice else None,
        "effort": choice.scenario.effort if choice else None,
        "limiting_species": choice.limiting_species if choice else None,
        "headline": said[0].english,
        "headline_wording": Message.to_json(said[0]),
        "summary": summary.english,
        "summary_wording": summary.to_json(),
        "sentences": sentences,
        "legal_mesh_mm": legal_mm,
        "share_below_legal": below_legal,
        "nets": list(map(list, fishery.nets)),
        "bandara": list(_bandara_meshes(stocks, on_sale_mm)),
        "outcome": outcome,
        "sensitivity": fishery.sensitivity(choice.scenario) if choice else [],
        "options": [_in_brief(fishery.outcome(one)) for one in options if fishery.catch_share],
        "isopleths": default_isopleths(fishery),
    }


def describe(
    fishery: Fishery, scenario: Scenario, annual_catch_kg: float | None = None
) -> DescribedOutcomeJson:
    """Simulate a change of nets or effort, and say in words what it costs and gains.

    Args:
        fishery: The reservoir's assessed stocks.
        scenario: The change.
        annual_catch_kg: A year's catch of all species, in kg, so that a loss can be given in kg.

    Returns:
        What ``Fishery.outcome`` gives, with ``sentences`` and with ``today_catch_kg``, the part
        of the annual catch that is of the simulated stocks.

    Raises:
        InsufficientDataError: As ``Fishery.outcome`` does.
    """
    outcome = fishery.outcome(scenario)
    today_kg = annual_catch_kg and annual_catch_kg * fishery.catch_share
    sentences = [one.to_json() for one in cost(outcome, today_kg)]
    return {**outcome, "today_catch_kg": today_kg, "sentences": sentences}


def default_isopleths(fishery: Fishery) -> IsoplethsJson | None:
    """The isopleths of a ``fishery`` that its advice holds, or ``None`` if it has no gillnets.

    The meshes run from the finest in use to somewhat above the widest, and the efforts from a
    tenth of today's to twice it.
    """
    if not fishery.nets:
        return None
    in_use_mm = fishery._meshes_in_use_mm()
    low_mm, high_mm = np.clip([in_use_mm[0], in_use_mm[-1] * TRUSTED_MESH_RATIO], *MESH_RANGE_MM)
    meshes_mm = np.linspace(low_mm, high_mm, _GRID_STEPS).tolist()
    return fishery.isopleths(meshes_mm, np.linspace(0.1, 2, _GRID_STEPS).tolist())


def _action(
    choice: Choice, nets: Nets, on_sale_mm: Sequence[float], legal_mm: float | None
) -> Action:
    if (mesh_mm := choice.scenario.min_mesh_mm) is None:
        return "cut_effort"
    if not legal_mm:
        return "raise_mesh"
    finest_lawful_mm = min(mm for mm in on_sale_mm if not share_below(((mm, 1),), legal_mm))
    changed, unlawful = (share_below(nets, mm) or 0 for mm in (mesh_mm, legal_mm))
    is_the_law = mesh_mm == finest_lawful_mm and changed - unlawful < FEWEST_NETS_CHANGED
    return "enforce_mesh" if is_the_law else "raise_mesh"


def _without_change(fishery: Fishery) -> tuple[Action, list[Sentence]]:
    stocks = fishery._assessed
    judged = [stock for stock in stocks if stock.status in _VERDICTS]
    judged_share = sum(fishery._shares.get(stock.species, 0) for stock in judged)
    at_risk = any(stock.status == Status.OVEREXPLOITED for stock in stocks)
    findings = [*wording.findings(judged), *_what_is_lacking(stocks, judged_share, at_risk=at_risk)]
    if judged_share >= LEAST_SIMULATED_SHARE and not at_risk:
        headline = sentence("no_change", "The stocks call for no change of mesh or effort.")
        return "no_change", [headline, *findings]
    headline = sentence(
        "not_enough_evidence", "There is not enough evidence to advise a mesh or an effort."
    )
    return "not_enough_evidence", [headline, *findings]


def _what_is_lacking(
    stocks: Sequence[AssessedStock], judged_share: float, *, at_risk: bool
) -> Iterator[Sentence]:
    if any(stock.status in _VERDICTS for stock in stocks) and judged_share < LEAST_SIMULATED_SHARE:
        yield sentence(
            "few_judged",
            "The stocks with a verdict make up only %(share)s of the catch.",
            share=percent(judged_share),
        )
    elif at_risk:
        yield sentence(
            "no_remedy",
            "No change was found that surely helps at a bearable cost. Ask a scientist.",
        )
    if not stocks:
        yield sentence(
            "measure_main_species",
            "Measure at least 40 fish of each main species every month for a year.",
        )


def _law(
    legal_mm: float | None, share: float | None, *, mesh_is_advised: bool
) -> Iterator[Sentence]:
    if legal_mm and share and share >= 0.005:
        yield sentence(
            "below_legal",
            "The legal minimum is %(mesh)s mm, and %(share)s of the counted nets are finer.",
            mesh=f"{legal_mm:g}",
            share=percent(share),
        )
        if not mesh_is_advised:
            yield sentence("law_holds", "The law applies all the same.")


def _bandara_meshes(
    stocks: Sequence[AssessedStock], on_sale_mm: Sequence[float]
) -> Iterator[BandaraMeshJson]:
    """The mesh that best catches the classic chain's best length at first capture."""
    for stock in stocks:
        best = stock.best_lc_cm
        value, lower, upper = (_mesh_mm(stock, cm) for cm in (best.value, best.lower, best.upper))
        if not best.value or value is None:
            continue
        gaps = [(abs(mm - value), mm) for mm in on_sale_mm]
        yield {
            "species": stock.species,
            "best_lc_cm": best.to_json(),
            "mesh_mm": {"value": value, "se": None, "lower": lower, "upper": upper},
            "nearest_on_sale_mm": min(gaps)[1] if gaps else None,
        }


def _mesh_mm(stock: AssessedStock, length_cm: float | None) -> float | None:
    if not length_cm:
        return length_cm
    if stock.species == "TLN":
        return round(nile_tilapia_mesh_mm(length_cm), 1)
    return round(length_cm / stock.selection_factor, 1) if stock.selection_factor else None


def _in_brief(outcome: OutcomeJson) -> OptionJson:
    return {
        "scenario": outcome["scenario"],
        "long_term": outcome["long_term"],
        "mean_catch": outcome["mean_catch"],
        "years_to_recover": outcome["years_to_recover"],
        "years_to_repay": outcome["years_to_repay"],
        "first_year": outcome["years"][0],
        "spr": {stock["species"]: stock["spr"] for stock in outcome["stocks"]},
    }
