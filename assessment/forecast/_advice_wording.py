"""Results in sentences that an officer can read out at a fishers' meeting."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from assessment.forecast._assessed_stock import AssessedStock
from assessment.forecast._course import known
from assessment.forecast._rule import Choice
from assessment.forecast._shapes import OutcomeJson
from assessment.scenario import Scenario
from assessment.sentences import Sentence, SpeciesNames, percent, sentence, species_names
from assessment.stock import Status

_MINOR_SHARE = 0.2
_NETS_CODES = {"gear_unknown", "no_meshes", "fleet_unknown", "no_catch_rates"}


def what_to_do(scenario: Scenario, action: str) -> Sentence:
    mesh, cut = f"{scenario.min_mesh_mm or 0:g}", percent(1 - scenario.effort)
    if action == "cut_effort":
        return sentence(action, "Cut the number of fishing trips by %(cut)s.", cut=cut)
    if scenario.effort < 1:
        return sentence(
            action,
            "Use no nets finer than %(mesh)s mm, and cut the number of fishing trips by %(cut)s.",
            mesh=mesh,
            cut=cut,
        )
    if action == "enforce_mesh":
        return sentence(
            action,
            "Keep to the present law: change the nets that are too fine to %(mesh)s mm.",
            mesh=mesh,
        )
    return sentence(action, "Raise the smallest mesh to %(mesh)s mm.", mesh=mesh)


def why(choice: Choice, outcome: OutcomeJson, *, meshes_were_tried: bool) -> Iterator[Sentence]:
    stock = next(s for s in outcome["stocks"] if s["species"] == choice.limiting_species)
    names = species_names([stock])
    if choice.reason == "pays":
        yield sentence(
            "pays", "Fishers would gain by letting %(species)s grow before it is caught.", **names
        )
    else:
        yield sentence(
            "limiting", "The reason is %(species)s: too few of these fish live to spawn.", **names
        )
    yield sentence(
        "spawning",
        "With this change their spawning would rise from about %(before)s to about %(after)s of "
        "what it would be without fishing. The safe limit is %(limit)s.",
        before=percent(known(stock["spr_today"]["value"])),
        after=percent(known(stock["spr"]["value"])),
        limit=percent(stock["spr_limit"]),
    )
    if stock["catch_share"] < _MINOR_SHARE:
        yield sentence(
            "minor_species",
            "They are a small part of the catch, but the same fishing takes them.",
        )
    if choice.harmful_mesh_mm:
        yield sentence(
            "mesh_harms",
            "The next wider mesh would not help: %(mesh)s mm nets would catch still more of them "
            "before they have spawned.",
            mesh=f"{choice.harmful_mesh_mm:g}",
        )
    elif meshes_were_tried and choice.scenario.effort < 1:
        yield sentence(
            "mesh_not_enough",
            "A wider mesh alone would not surely be enough, or would cost too much in catch or in "
            "other fish.",
        )
    if choice.reason == "first_step" and known(stock["spr"]["upper"]) < stock["spr_limit"]:
        yield sentence(
            "first_step",
            "This is only a first step, and more will be needed. Assess again after two years.",
        )
    elif choice.reason == "first_step":
        yield sentence(
            "first_step",
            "This is a first step and may not be enough. Assess again after two years.",
        )


def findings(stocks: Sequence[AssessedStock]) -> Iterator[Sentence]:
    """The verdicts, where they lead to no change."""

    def those(status: Status) -> list[SpeciesNames]:
        return [stock.names for stock in stocks if stock.status == status]

    if found := those(Status.OVEREXPLOITED):
        yield sentence(
            "overexploited",
            "Fishing takes too many %(species)s before they spawn, so effort should not grow.",
            **species_names(found),
        )
    if found := those(Status.FULLY_EXPLOITED):
        yield sentence(
            "fully_exploited",
            "Fishing takes about as much %(species)s as is safe, so effort should not grow.",
            **species_names(found),
        )
    if found := those(Status.HEALTHY):
        yield sentence("healthy", "Enough %(species)s live to spawn.", **species_names(found))


def what_to_collect(stocks: Sequence[AssessedStock]) -> Iterator[Sentence]:
    needs: dict[str, list[SpeciesNames]] = {"fish": [], "nets": [], "scientist": [], "time": []}
    for stock in stocks:
        if stock.status == Status.INSUFFICIENT_DATA or "one_season" in stock.warning_codes:
            needs["fish"].append(stock.names)
        elif stock.status != Status.UNCERTAIN:
            continue
        elif stock.warning_codes & _NETS_CODES:
            needs["nets"].append(stock.names)
        elif stock.left_out in ("fit_failed", "not_fitted"):
            needs["scientist"].append(stock.names)
        else:
            needs["time"].append(stock.names)
    if needs["fish"]:
        yield sentence(
            "measure_fish",
            "To judge %(species)s, measure at least 40 fish every month for a year.",
            **species_names(needs["fish"]),
        )
    if needs["nets"]:
        yield sentence(
            "record_nets",
            "To judge %(species)s, record the gear, the nets and the catch of every interviewed "
            "trip.",
            **species_names(needs["nets"]),
        )
    if needs["scientist"]:
        yield sentence(
            "ask_scientist",
            "The records of %(species)s do not fit the model, and a scientist should look at them.",
            **species_names(needs["scientist"]),
        )
    if needs["time"]:
        yield sentence(
            "keep_measuring",
            "The state of %(species)s is still uncertain. Go on measuring every month, and record "
            "each fish's mesh and maturity.",
            **species_names(needs["time"]),
        )
