"""Where fish live, and what each mesh catches, from experimental gillnets (Pet 1995, ch. 2, 4)."""

from assessment.habitat._indices import (
    electivity_rating,
    g_statistic,
    jacobs_electivity,
    overlap_rating,
    schoener_overlap,
)
from assessment.habitat._results import FishGroup, HabitatUse, NightShare, Overlap, ZoneUse
from assessment.habitat._selection import PanelSelection, fit_panel_selection
from assessment.habitat._shapes import (
    FishGroupJson,
    HabitatUseJson,
    NightShareJson,
    OverlapJson,
    PanelSelectionJson,
    ZoneUseJson,
)
from assessment.habitat._survey import TIMES_OF_DAY, NetPanel, NetSurvey
from assessment.habitat._use import SIZE_EDGES_CM, habitat_use

__all__ = [
    "SIZE_EDGES_CM",
    "TIMES_OF_DAY",
    "FishGroup",
    "FishGroupJson",
    "HabitatUse",
    "HabitatUseJson",
    "NetPanel",
    "NetSurvey",
    "NightShare",
    "NightShareJson",
    "Overlap",
    "OverlapJson",
    "PanelSelection",
    "PanelSelectionJson",
    "ZoneUse",
    "ZoneUseJson",
    "electivity_rating",
    "fit_panel_selection",
    "g_statistic",
    "habitat_use",
    "jacobs_electivity",
    "overlap_rating",
    "schoener_overlap",
]
