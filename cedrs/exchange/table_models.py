"""The model behind each exchange table."""

from cedrs.common.models import Tracked
from cedrs.experiments.models import Panel, PanelFish
from cedrs.registry import models as registry
from cedrs.surveys import models as surveys

REGISTRY: dict[str, type[Tracked]] = {
    "reservoirs": registry.Reservoir,
    "sites": registry.Site,
    "species": registry.Species,
    "species_names": registry.SpeciesName,
    "species_priors": registry.SpeciesPrior,
    "gears": registry.Gear,
    "meshes_on_sale": registry.MeshOnSale,
    "stocks": registry.StockParameters,
    "fishing_days": registry.FishingDays,
    "water_levels": registry.WaterLevel,
    "level_areas": registry.LevelArea,
    "past_totals": registry.PastTotal,
    "experimental_nets": Panel,
    "experimental_lengths": PanelFish,
}
SURVEYS: dict[str, type[Tracked]] = {
    "frame": surveys.FrameSurvey,
    "frame_nets": surveys.FrameNet,
    "landing_days": surveys.LandingDay,
    "trips": surveys.Trip,
    "nets": surveys.Net,
    "catches": surveys.Catch,
    "lengths": surveys.Length,
    "length_samples": surveys.LengthSample,
}
MODELS = REGISTRY | SURVEYS


def batch_field(table: str) -> str:
    return "frames" if table == "frame" else table
