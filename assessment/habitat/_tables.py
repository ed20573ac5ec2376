"""Habitat use as data frames. Each has the same columns even if it has no rows."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from assessment._arrays import Floats
from assessment._frames import new_frame
from assessment.habitat._shapes import FishGroupJson, HabitatUseJson, NightShareJson
from assessment.results import QuantityJson

if TYPE_CHECKING:
    import pandas as pd


def zone_frame(habitat: HabitatUseJson) -> pd.DataFrame:
    rows = [(n, zone) for n in range(len(habitat["groups"])) for zone in habitat["zones"]]
    groups = [habitat["groups"][n] for n, _ in rows]
    uses = [habitat["groups"][n]["zones"].get(zone) for n, zone in rows]
    columns = {
        "group": [n for n, _ in rows],
        **_size_classes(groups),
        "time_of_day": [group["time_of_day"] for group in groups],
        "zone": [zone for _, zone in rows],
        "fish": _floats([use["fish"] if use else None for use in uses]),
        **_estimates("share", [use["share"] if use else None for use in uses]),
        **_estimates("electivity", [use["electivity"] if use else None for use in uses]),
        "rating": [use["rating"] if use else None for use in uses],
        "corrected_for_selection": [group["corrected_for_selection"] for group in groups],
        "rounds": [group["rounds"] for group in groups],
        "g": _floats([group["g"] for group in groups]),
        "p_value": _floats([group["p_value"] for group in groups]),
        "reason": [group["reason"]["code"] if group["reason"] else None for group in groups],
    }
    return new_frame(columns)


def overlap_frame(habitat: HabitatUseJson) -> pd.DataFrame:
    pairs, groups = habitat["overlaps"], habitat["groups"]
    columns = {
        "first": [pair["first"] for pair in pairs],
        **_size_classes([groups[pair["first"]] for pair in pairs], "first_"),
        "second": [pair["second"] for pair in pairs],
        **_size_classes([groups[pair["second"]] for pair in pairs], "second_"),
        "time_of_day": [groups[pair["first"]]["time_of_day"] for pair in pairs],
        "zones": [tuple(pair["zones"]) for pair in pairs],
        **_estimates("overlap", [pair["overlap"] for pair in pairs]),
        "rating": [pair["rating"] for pair in pairs],
        "g": _floats([pair["g"] for pair in pairs]),
        "p_value": _floats([pair["p_value"] for pair in pairs]),
    }
    return new_frame(columns)


def night_share_frame(habitat: HabitatUseJson) -> pd.DataFrame:
    shares = habitat["night_shares"]
    columns = {
        **_size_classes(shares),
        **_estimates("share", [one["share"] for one in shares]),
        "p_value": _floats([one["p_value"] for one in shares]),
    }
    return new_frame(columns)


def _size_classes(
    groups: Sequence[FishGroupJson | NightShareJson], prefix: str = ""
) -> dict[str, object]:
    ends = [group["size_cm"] or [None, None] for group in groups]
    return {
        f"{prefix}species": [group["species"] for group in groups],
        f"{prefix}from_cm": _floats([low for low, _ in ends]),
        f"{prefix}to_cm": _floats([high for _, high in ends]),
    }


def _estimates(name: str, quantities: Sequence[QuantityJson | None]) -> dict[str, object]:
    return {
        name: _floats([one["value"] if one else None for one in quantities]),
        f"{name}_se": _floats([one["se"] if one else None for one in quantities]),
        f"{name}_lower": _floats([one["lower"] if one else None for one in quantities]),
        f"{name}_upper": _floats([one["upper"] if one else None for one in quantities]),
    }


def _floats(values: Sequence[float | None]) -> Floats:
    """NaN for None, so that a column of unknown figures is still a column of numbers."""
    return np.array(values, dtype=float)
