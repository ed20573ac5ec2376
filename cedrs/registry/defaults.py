"""The species, gears and meshes that a new installation knows."""

from typing import Any

from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

from cedrs.registry._local_names import add_local_names
from cedrs.registry._published_priors import add_published_priors
from cedrs.registry.models import Gear, MeshOnSale, Species, SpeciesName, SpeciesPrior

# The lengths are generous ceilings for catching slips of the pen, not published records.
_SPECIES = [
    ("TLM", "Oreochromis mossambicus", "Mozambique tilapia", 55, []),
    ("TLN", "Oreochromis niloticus", "Nile tilapia", 75, []),
    ("OEA", "Oreochromis aureus", "Blue tilapia", 60, []),
    ("TLR", "Coptodon rendalli", "Redbreast tilapia", 55, ["Tilapia rendalli"]),
    ("TLZ", "Coptodon zillii", "Redbelly tilapia", 50, ["Tilapia zillii", "Tilapia zilli"]),
    ("TLP", "Oreochromis spp.", "Tilapias", 75, ["Oreochromis spp"]),
    ("CTT", "Labeo catla", "Catla", 185, ["Catla catla", "Gibelion catla"]),
    ("LRH", "Labeo rohita", "Rohu", 200, []),
    ("LBM", "Labeo dussumieri", "Common labeo", 60, []),
    ("CMG", "Cirrhinus mrigala", "Mrigal", 110, []),
    ("FCP", "Cyprinus carpio", "Common carp", 130, []),
    ("FSS", "Channa striata", "Striped snakehead", 120, []),
    ("GOU", "Glossogobius giuris", "Tank goby", 60, []),
    ("BMG", "Mystus gulio", "Long-whiskered catfish", 50, []),
    ("ETS", "Etroplus suratensis", "Pearlspot", 45, []),
    ("PUS", "Systomus sarana", "Olive barb", 50, ["Barbus sarana", "Puntius sarana"]),
    ("ABL", "Amblypharyngodon melettinus", "Silver carplet", 15, []),
    ("GIP", "Lates calcarifer", "Barramundi", 200, []),
    ("PRF", "Macrobrachium rosenbergii", "Giant river prawn", 40, []),
    ("PNI", "Penaeus indicus", "Indian white prawn", 26, ["Fenneropenaeus indicus"]),
    ("MPD", "Metapenaeus dobsoni", "Kadal shrimp", 16, []),
    ("FRF", "Osteichthyes", "Other freshwater fish", 250, ["Freshwater fishes nei"]),
]
_GEARS = [
    ("gillnet", True, 1000),
    ("trammel net", True, 1000),
    ("cast net", False, 500),
    ("beach seine", False, 10_000),
    ("trawl", False, 10_000),
    ("trap", False, 1000),
    ("line", False, 1000),
]
# Bandara et al. (2020).
_MESHES_ON_SALE_MM = (69, 76, 84, 89, 102, 114)


def load_defaults(**signal_arguments: Any) -> None:
    """Fill an empty registry. One that has entries belongs to its users and is left alone."""
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        return
    with transaction.atomic():
        if not MeshOnSale.history.exists():
            for mesh_mm in _MESHES_ON_SALE_MM:
                MeshOnSale.objects.create(mesh_mm=mesh_mm)
        if Species.objects.exists() or Gear.objects.exists():
            return
        for code, scientific_name, common_name, max_length_cm, other_names in _SPECIES:
            species = Species.objects.create(
                code=code,
                scientific_name=scientific_name,
                common_name=common_name,
                max_length_cm=max_length_cm,
            )
            for name in other_names:
                SpeciesName.objects.create(species=species, name=name)
        add_local_names(Species, SpeciesName)
        add_published_priors(Species, SpeciesPrior)
        for name, lets_through, max_catch_kg in _GEARS:
            Gear.objects.create(
                name=name, lets_large_fish_through=lets_through, max_catch_kg=max_catch_kg
            )
