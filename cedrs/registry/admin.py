from typing import Any

from django.contrib import admin
from django.db.models import DateField
from django.http import HttpRequest
from simple_history.admin import SimpleHistoryAdmin

from cedrs.common.models import check_year
from cedrs.registry import models


class _RegistryAdmin(SimpleHistoryAdmin):
    formfield_overrides = {DateField: {"validators": [check_year]}}

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        """Stored results name these entries, so they are corrected and never removed."""
        return False


for _model, _columns, _search in [
    (models.District, ["name"], ["name"]),
    (models.Reservoir, ["name", "district", "area_ha", "min_mesh_mm"], ["name"]),
    (models.Site, ["name", "reservoir", "opened_on", "closed_on"], ["name", "reservoir__name"]),
    (models.Gear, ["name", "lets_large_fish_through", "max_catch_kg"], ["name"]),
    (models.Species, ["scientific_name", "code", "max_length_cm"], ["scientific_name", "code"]),
    (models.SpeciesName, ["name", "species", "language"], ["name"]),
    (
        models.SpeciesPrior,
        ["species", "name", "value", "sd", "source"],
        ["species__scientific_name"],
    ),
    (models.StockParameters, ["reservoir", "species", "linf_cm", "k", "m"], ["reservoir__name"]),
    (models.FishingDays, ["reservoir", "month", "fishing_days"], ["reservoir__name"]),
    (models.WaterLevel, ["reservoir", "date", "level_m", "area_ha"], ["reservoir__name"]),
]:
    admin.site.register(_model, _RegistryAdmin, list_display=_columns, search_fields=_search)
admin.site.register(models.MeshOnSale, SimpleHistoryAdmin)
