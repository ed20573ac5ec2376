"""From results to a status, and the sentence that gives its reason."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from assessment.gear_result import GearFit
from assessment.messages import Message, joined, phrase, span
from assessment.results import Notice, Quantity
from assessment.stock import Choices, ClassicResult, Status

__all__ = ["FAILED_FIT_CODES", "compare_methods", "status_from_exploitation", "status_from_spr"]

_E_LIMIT = 0.5
_FULLY_EXPLOITED_E = (0.35, 0.65)
_WIDEST_TELLING_LIMITS = 0.5
_DOUBTS = {
    "given_linf_implausible": phrase("the given L∞ does not fit the measured fish"),
    "no_cohorts": phrase("the samples do not show how fast the fish grow"),
    "z_below_m": phrase("total mortality came out below natural mortality"),
    "growth_at_bound": phrase("the growth fit ended at the edge of its search"),
    "unstable_fit": phrase("the fit often failed when the fish were resampled"),
    "gillnet_bias": phrase(
        "gillnets let large fish through, which this method mistakes for fishing"
    ),
    "gear_unknown": phrase("the gear is not known, and gillnets would make fishing look heavier"),
}
# With these the limits themselves are not to be believed.
_FAILED_FITS = {
    "given_linf_implausible": _DOUBTS["given_linf_implausible"],
    "given_values_conflict": phrase("the given growth or mortality is hard to believe"),
    "mixed_gear": phrase("two kinds of gear share the catch"),
    "poor_fit": phrase("the model does not fit the measured fish"),
    "catch_rate_conflict": phrase("the meshes' catches do not agree with the lengths"),
    "fit_at_bound": phrase("the fit ended at the edge of its range"),
    "prior_conflict": phrase("the lengths contradict what is known of the species"),
    "males_only": phrase("males say little about spawning"),
}
_SPR_DOUBTS = {
    "gear_unknown": _DOUBTS["gear_unknown"],
    "no_meshes": phrase("the mesh sizes are not known"),
    "fleet_unknown": phrase("the fleet's mix of meshes is not known"),
    "one_season": phrase("the samples cover too few months"),
}
FAILED_FIT_CODES = frozenset(_FAILED_FITS)
"""Warnings after which SPR should not be shown without them."""
_MOST_K_RATIO = 1.3


def status_from_spr(
    spr: Quantity, warnings: Sequence[Notice] = (), choices: Choices | None = None
) -> tuple[Status, Message]:
    """Place the estimate against the limit and the target, if its 95% limits rule out one of them.

    So a stock is called overexploited only if it is surely not healthy, and healthy only if it is
    surely not overexploited. The sentence says when the limits reach into the next class.

    Args:
        spr: The spawning potential ratio, from 0 to 1, with its 95% limits.
        warnings: The stock's warnings. Some of their codes withhold the verdict.
        choices: Gives the limit and the target, which are otherwise 0.2 and 0.4.

    Returns:
        The status and its reason, whose code is ``spr_below_limit``, ``spr_below_target``,
        ``spr_above_target``, ``spr_in_doubt``, ``fit_failed`` or ``spr_without_limits``.
    """
    choices = choices or Choices()
    limit, target = choices.spr_limit, choices.spr_target
    if spr.value is None or spr.lower is None or spr.upper is None:
        return Status.UNCERTAIN, Message(
            "spr_without_limits", "No verdict: the spawning potential has no limits."
        )
    codes, limits = {warning.code for warning in warnings}, _in_percent(spr.lower, spr.upper)
    limit_text, target_text = f"{limit:.0%}", f"{target:.0%}"
    if failure := _first_reason(_FAILED_FITS, codes):
        return Status.UNCERTAIN, _no_verdict(failure, "fit_failed")
    doubt = _first_reason(_SPR_DOUBTS, codes)
    if spr.lower < limit and spr.upper > target:
        doubt = doubt or phrase(
            "that spans both the limit of %(limit)s and the target of %(target)s",
            limit=limit_text,
            target=target_text,
        )
    if spr.value < target and "no_catch_rates" in codes:
        doubt = doubt or phrase("nets that are set for other species could explain a low figure")
    if doubt:
        possible = phrase(
            "Spawning potential may be anything from %(limits)s of that without fishing.",
            limits=limits,
        )
        return Status.UNCERTAIN, joined([possible, _no_verdict(doubt)], code="spr_in_doubt")

    caveat = None
    if spr.value < limit:
        status, code = Status.OVEREXPLOITED, "spr_below_limit"
        place = phrase("below the limit of %(limit)s", limit=limit_text)
        if spr.upper >= limit:
            caveat = phrase("It may be above the limit, but is short of the target.")
    elif spr.value >= target:
        status, code = Status.HEALTHY, "spr_above_target"
        place = phrase("above the target of %(target)s", target=target_text)
        if spr.lower < target:
            caveat = phrase("It may be short of the target, but is above the limit.")
    else:
        status, code = Status.FULLY_EXPLOITED, "spr_below_target"
        place = phrase(
            "between the limit of %(limit)s and the target of %(target)s",
            limit=limit_text,
            target=target_text,
        )
        if spr.lower < limit:
            caveat = phrase("It may be below the limit.")
        elif spr.upper >= target:
            caveat = phrase("It may be above the target.")
    finding = phrase(
        "Spawning potential is about %(spr)s of that without fishing (95%% limits %(limits)s)",
        spr=f"{spr.value:.0%}",
        limits=limits,
    )
    placed = phrase("%(finding)s, %(place)s.", finding=finding, place=place)
    return status, joined([placed, caveat], code=code)


def compare_methods(fit: GearFit, classic: ClassicResult, choices: Choices) -> Message:
    """Say whether the classic chain tells the same story as the gear-aware fit, and if not, why.

    Args:
        fit: The gear-aware fit of the stock.
        classic: The classic chain's result for the same stock, which must have a K.
        choices: Gives the limit and the target of SPR.

    Returns:
        A message with the code ``methods_agree`` or ``methods_differ``.
    """
    spr, e, k, classic_k = fit.spr.value, classic.e.value, fit.k.value, classic.k.value
    assert spr is not None and k and classic_k
    sentences = []
    if e is not None and e > _E_LIMIT and spr >= choices.spr_target:
        sentences += [
            phrase("The classic chain would call this stock overfished (E = %(e)s).", e=f"{e:.2f}"),
            phrase(
                "Its rule ignores the sizes caught, and many of these fish spawn before capture."
            )
            if fit.gear == "retaining"
            else phrase("It counts the large fish that slip past gillnets as dead."),
        ]
    elif (e or 0) <= _E_LIMIT and spr < choices.spr_limit:
        sentences.append(
            phrase(
                "The classic chain would not call this stock overfished. Its rule, that fishing "
                "may cause half of the deaths, ignores how many fish are caught before they spawn."
            )
        )
    if not 1 / _MOST_K_RATIO < classic_k / k < _MOST_K_RATIO:
        sentences.append(
            phrase(
                "ELEFAN's K is %(classic_k)s against %(k)s, and the classic rates scale with it. "
                "ELEFAN follows the peaks of the samples, which the gear shapes as much as growth "
                "does.",
                classic_k=f"{classic_k:.2f}",
                k=f"{k:.2f}",
            )
        )
    if sentences:
        return joined(sentences, code="methods_differ")
    return Message("methods_agree", "The classic chain does not contradict the gear-aware fit.")


def status_from_exploitation(e: Quantity, warnings: Sequence[Notice]) -> tuple[Status, Message]:
    """The classic verdict: the limits of E against the rule that fishing causes half of deaths.

    Args:
        e: The exploitation rate F/Z, from 0 to 1, with its 95% limits.
        warnings: The stock's warnings. Some of their codes withhold the verdict.

    Returns:
        The status and its reason, whose code is ``e_above_half``, ``e_about_half``,
        ``e_below_half``, ``e_spans_half``, ``e_in_doubt`` or ``e_without_limits``.
    """
    if e.lower is None or e.upper is None:
        return Status.UNCERTAIN, Message(
            "e_without_limits", "No verdict: the exploitation rate has no limits."
        )
    limits = _in_percent(e.lower, e.upper)
    if e.value is None or e.upper - e.lower > _WIDEST_TELLING_LIMITS:
        finding = phrase("Fishing may cause anything from %(limits)s of deaths", limits=limits)
    else:
        finding = phrase(
            "Fishing appears to cause %(share)s of deaths (95%% limits %(limits)s)",
            share=f"{e.value:.0%}",
            limits=limits,
        )
    alone = phrase("%(finding)s.", finding=finding)
    if doubt := _first_reason(_DOUBTS, {warning.code for warning in warnings}):
        return Status.UNCERTAIN, joined([alone, _no_verdict(doubt)], code="e_in_doubt")
    if e.lower > _E_LIMIT:
        return Status.OVEREXPLOITED, Message(
            "e_above_half",
            "%(finding)s, more than the half that a stock can usually bear.",
            finding=finding,
        )
    if e.upper < _E_LIMIT:
        return Status.HEALTHY, Message(
            "e_below_half",
            "%(finding)s, less than the half that a stock can usually bear.",
            finding=finding,
        )
    if _FULLY_EXPLOITED_E[0] <= e.lower and e.upper <= _FULLY_EXPLOITED_E[1]:
        return Status.FULLY_EXPLOITED, Message(
            "e_about_half",
            "%(finding)s, about the half that a stock can usually bear.",
            finding=finding,
        )
    undecided = phrase(
        "No verdict is given, because the limits lie on both sides of the half that a stock can "
        "usually bear."
    )
    return Status.UNCERTAIN, joined([alone, undecided], code="e_spans_half")


def _in_percent(lower: float, upper: float) -> Message:
    return span(f"{lower:.0%}", f"{upper:.0%}")


def _first_reason(reasons: Mapping[str, Message], codes: set[str]) -> Message | None:
    return next((reason for code, reason in reasons.items() if code in codes), None)


def _no_verdict(reason: Message, code: str = "") -> Message:
    return Message(code, "No verdict is given, because %(reason)s.", reason=reason)
