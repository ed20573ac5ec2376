"""The rules of every module in ``routes``, gathered."""

from importlib import import_module
from pkgutil import iter_modules

from tests.support import routes

AREAS = [
    import_module(f"{routes.__name__}.{found.name}") for found in iter_modules(routes.__path__)
]
RULES = {route: rule for area in AREAS for route, rule in area.RULES.items()}
