"""A species' selection curve from panels that did not all fish at one time and place."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from assessment._arrays import Floats
from assessment._select_likelihood import (
    factor_and_spread,
    fit_multinomial,
    no_pattern,
    positive_quantity,
)
from assessment.habitat._shapes import PanelSelectionJson
from assessment.habitat._survey import NetSurvey
from assessment.messages import phrase
from assessment.priors import Prior
from assessment.results import InsufficientDataError, Quantity
from assessment.selectivity import GillnetCurve

TANGLED_BELOW = 0.005
"""A fish that its mesh had less chance than this to gill is taken as tangled."""

_FIRST_WINDOW = 1.5
_FEWEST_FISH, _FEWEST_SHARED_CLASSES, _FEWEST_SETTINGS = 40, 3, 5
_WIDEST_CV, _LARGEST_RELATIVE_SE = 0.4, 0.5
_LN_NOTHING = -1e4
# Multifilament took fish 10% shorter than monofilament (Pet 1995, ch. 4). Twine is not recorded.
_TWINE_SD = 0.1
_PRIOR_FISH, _PRIOR_MESHES, _PRIOR_SE, _PRIOR_TANGLED, _PRIOR_SDS = 200, 3, 0.05, 0.25, 3


@dataclass(frozen=True, kw_only=True)
class PanelSelection:
    """A normal curve whose peak and spread are in proportion to the mesh, with 95% limits.

    A setting is one zone at one time of day in one round. With fewer than five settings there are
    no limits.

    Attributes:
        curve: The fitted curve.
        factor: The length that is caught best, in cm per mm of stretched mesh.
        cv: The curve's spread, as a share of that length.
        fish: The number of fish that took part in the fit.
        meshes_mm: The meshes that caught them.
        settings: The number of settings that caught them.
        tangled_share: The share of the catch that lay far from the curve, and was left out.
    """

    curve: GillnetCurve
    factor: Quantity
    cv: Quantity
    fish: int
    meshes_mm: tuple[float, ...]
    settings: int
    tangled_share: float

    def prior(self, source: str, known: Prior | None = None) -> Prior:
        """Turn the fit into a prior for the selection factor of the fishers' nets.

        Args:
            source: Where the fit comes from, in words, which reports cite.
            known: The prior that the species has already, if any.

        Returns:
            The factor in cm per mm, with 10% more uncertainty for the fishers' unknown twine.

        Raises:
            InsufficientDataError: If the fit rests on too few fish or meshes, is imprecise or
                leaves out many fish, or if ``known`` is far from it or surer than it.
        """
        if self.fish < _PRIOR_FISH or len(self.meshes_mm) < _PRIOR_MESHES:
            raise InsufficientDataError(
                "selection_from_few_fish",
                phrase(
                    "The stock assessment needs a curve from %(fewest_fish)s fish in "
                    "%(fewest_meshes)s meshes, and this has %(fish)s in %(meshes)s.",
                    fewest_fish=_PRIOR_FISH,
                    fewest_meshes=_PRIOR_MESHES,
                    fish=f"{self.fish:,}",
                    meshes=len(self.meshes_mm),
                ),
                remedy=phrase("Set more panels."),
            )
        if self.factor.se is None or self.factor.se > _PRIOR_SE * self.curve.factor:
            raise InsufficientDataError(
                "selection_imprecise",
                phrase("The curve is not sure enough for the stock assessment."),
                remedy=phrase("Set the same meshes together on more dates."),
            )
        if self.tangled_share > _PRIOR_TANGLED:
            raise InsufficientDataError(
                "selection_tangled",
                phrase(
                    "%(share)s of the fish lie far from the curve, so the stock assessment does "
                    "not use it. They were tangled, or their meshes are misrecorded.",
                    share=f"{self.tangled_share:.0%}",
                ),
            )
        sd = math.hypot(self.factor.se / self.curve.factor, _TWINE_SD)
        if known and abs(math.log(self.curve.factor / known.value)) > _PRIOR_SDS * math.hypot(
            sd, known.sd
        ):
            raise InsufficientDataError(
                "selection_conflict",
                phrase(
                    "The factor is far from the %(factor)s of %(source)s, so the stock assessment "
                    "does not use it.",
                    factor=f"{known.value:g}",
                    source=known.source,
                ),
                remedy=phrase("Check that meshes are stretched and in mm, and lengths in cm."),
            )
        if known and known.sd < _TWINE_SD:
            raise InsufficientDataError(
                "selection_known_better",
                phrase(
                    "The stock assessment keeps the surer factor of %(source)s.",
                    source=known.source,
                ),
            )
        return Prior(self.curve.factor, sd, source)

    def to_json(self) -> PanelSelectionJson:
        return {
            "curve": self.curve.to_json(),
            "factor": self.factor.to_json(),
            "cv": self.cv.to_json(),
            "fish": self.fish,
            "meshes_mm": list(self.meshes_mm),
            "settings": self.settings,
            "tangled_share": self.tangled_share,
        }


def fit_panel_selection(survey: NetSurvey, species: str) -> PanelSelection:
    """Fit a species' selection curve by the SELECT method (Millar and Holst 1997).

    Each length class in each setting is one row of the fit. Meshes are thus compared only where
    they met the same fish, each with its own effort. Cells far from the curve are left out, since
    one tangled fish would bend it. Limits come from leaving out one setting at a time. Checked
    against ``fit_select`` and by simulation.

    Args:
        survey: The panels.
        species: The species, as the panels name it.

    Returns:
        The curve, with limits and with the counts that it rests on.

    Raises:
        InsufficientDataError: If there are fewer than 40 fish, if different meshes seldom caught
            fish of one length side by side, or if length shows no clear relation to mesh.
    """
    lengths_cm, counts = survey.catch(species)
    if counts.sum() < _FEWEST_FISH:
        raise InsufficientDataError(
            "too_few_fish",
            phrase(
                "A selection curve needs %(fewest)s fish, and the panels caught %(fish)s.",
                fewest=_FEWEST_FISH,
                fish=f"{counts.sum():.0f}",
            ),
            remedy=phrase("Set more panels."),
        )
    counts = counts.reshape(-1, *counts.shape[-2:])
    settings, classes = np.nonzero(counts.any(axis=1))
    rows = counts[settings, :, classes]
    effort = survey.effort.reshape(len(counts), -1)[settings]
    ratios = lengths_cm[classes, None] / survey.meshes_mm

    usual = np.quantile(ratios.ravel(), 0.5, weights=rows.ravel(), method="inverted_cdf")
    near = np.abs(np.log(ratios / usual)) < math.log(_FIRST_WINDOW)
    first = _fit(survey, rows, effort, near, ratios, settings, classes)
    near = first.curve.probability(ratios, 1) >= TANGLED_BELOW
    return _fit(survey, rows, effort, near, ratios, settings, classes)


def _fit(
    survey: NetSurvey,
    rows: Floats,
    effort: Floats,
    near: NDArray[np.bool_],
    ratios: Floats,
    settings: NDArray[np.intp],
    classes: NDArray[np.intp],
) -> PanelSelection:
    tangled_share = float(rows[~near].sum() / rows.sum())
    rows, effort = rows * near, effort * near
    telling = ((effort > 0).sum(axis=1) > 1) & rows.any(axis=1)
    rows, effort, ratios, settings, classes = (
        values[telling] for values in (rows, effort, ratios, settings, classes)
    )
    shared = set(classes[(rows > 0).sum(axis=1) > 1])
    if rows.sum() < _FEWEST_FISH or len(shared) < _FEWEST_SHARED_CLASSES:
        raise _not_together()
    # Rows of one length and one split of effort say the same, so the search takes them together.
    splits = np.column_stack([classes, np.round(effort / effort.sum(axis=1, keepdims=True), 9)])
    kinds, firsts, kind_of = np.unique(splits, axis=0, return_index=True, return_inverse=True)
    kind_of = kind_of.ravel()
    pooled = np.zeros((len(kinds), rows.shape[1]))
    np.add.at(pooled, kind_of, rows)

    open_cells = kinds[:, 1:] > 0
    x = np.where(open_cells, ratios[firsts], ratios[firsts][open_cells].mean())
    terms = np.stack([x, -(x**2) / 2], axis=-1)
    offsets = np.log(kinds[:, 1:], out=np.full_like(x, _LN_NOTHING), where=open_cells)
    beta, covariance, log_shares = fit_multinomial(pooled, terms, offsets)
    peak, spread, gradients = factor_and_spread(beta, "proportional_spread")
    curve = GillnetCurve(peak, spread, "proportional_spread")
    steps = _steps(rows, terms[kind_of], np.exp(log_shares[kind_of]), settings) @ gradients.T
    variances = np.diag(gradients @ covariance @ gradients.T)
    if has_limits := len(steps) >= _FEWEST_SETTINGS:
        variances = np.maximum(variances, (steps**2).sum(axis=0))
    log_ses = np.sqrt(variances)
    if curve.spread > _WIDEST_CV or log_ses.max() > _LARGEST_RELATIVE_SE:
        raise no_pattern()
    factor, cv = (
        positive_quantity(value, log_se, len(steps) - 1) if has_limits else Quantity(value)
        for value, log_se in zip((curve.factor, curve.spread), log_ses, strict=True)
    )
    return PanelSelection(
        curve=curve,
        factor=factor,
        cv=cv,
        fish=round(rows.sum()),
        meshes_mm=tuple(survey.meshes_mm[rows.any(axis=0)].tolist()),
        settings=len(steps),
        tangled_share=tangled_share,
    )


def _steps(rows: Floats, terms: Floats, shares: Floats, settings: NDArray[np.intp]) -> Floats:
    """How far the coefficients move without each setting, by one step of Newton's method."""
    apart = terms - (shares[..., None] * terms).sum(axis=1, keepdims=True)
    expected = shares * rows.sum(axis=1, keepdims=True)
    starts = np.flatnonzero(np.diff(settings, prepend=-1))
    scores = np.add.reduceat((rows[..., None] * apart).sum(axis=1), starts)
    information = np.add.reduceat(np.einsum("rm,rmi,rmj->rij", expected, apart, apart), starts)
    return (np.linalg.pinv(information.sum(axis=0) - information) @ scores[..., None])[..., 0]


def _not_together() -> InsufficientDataError:
    return InsufficientDataError(
        "meshes_do_not_overlap",
        phrase(
            "Too few fish of the same length were caught by different meshes in one zone at one "
            "time."
        ),
        remedy=phrase("Set neighbouring mesh sizes side by side."),
    )
