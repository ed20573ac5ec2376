"""From the fish that were measured to the fish that were caught."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from assessment.lengths._frequency import LengthFrequency
from assessment.lengths._weight import LengthWeight
from assessment.messages import phrase
from assessment.results import InsufficientDataError


def raise_to_catch(
    lengths: LengthFrequency,
    catch_kg: Sequence[float | None] | NDArray[np.float64],
    weight: LengthWeight,
) -> LengthFrequency:
    """Numbers in the whole catch: each sample times its month's catch over its own weight.

    The sample's weight is Σ nᵢ·w̄ᵢ with Beyer's mean weights (Athukorala and Amarasinghe 2010). An
    unknown catch, or a catch with no fish measured, is refused: a zero in its place would shrink
    the stock unseen. Checked against a worked case.

    Args:
        lengths: The fish by length class and sample.
        catch_kg: The catch of each sample's month in kg, in the order of the samples.
        weight: The species' length–weight relation.

    Returns:
        The same classes and dates, with the numbers caught.

    Raises:
        InsufficientDataError: If a catch is ``None`` or NaN, or a month with a catch has no fish.
    """
    catches = np.asarray(catch_kg, dtype=float)
    if catches.shape != (len(lengths.dates),) or (catches < 0).any() or np.isinf(catches).any():
        raise ValueError("catch_kg needs one value per sample, 0 or more.")
    sample_kg = weight.class_weights_g(lengths) @ lengths.counts / 1000
    for day, caught_kg, measured_kg in zip(lengths.dates, catches, sample_kg, strict=True):
        if np.isnan(caught_kg):
            raise InsufficientDataError(
                "no_catch_total",
                phrase(
                    "The catch of %(month)s is not known, so its lengths cannot be raised.",
                    month=f"{day:%Y-%m}",
                ),
                remedy=phrase(
                    "Count trips and weigh catches in every month in which fish are measured."
                ),
            )
        if caught_kg and not measured_kg:
            raise InsufficientDataError(
                "month_not_measured",
                phrase(
                    "No fish were measured in %(month)s, so its catch cannot be split by length.",
                    month=f"{day:%Y-%m}",
                ),
                remedy=phrase("Measure fish in every month of fishing."),
            )
    return replace(lengths, counts=lengths.counts * catches / np.where(sample_kg, sample_kg, 1))
