"""The site's addresses, with their names and methods."""

import inspect

from django.urls import URLResolver, get_resolver


def read_routes():
    routes = {}
    for address, name, view in walk_routes():
        facts = routes.setdefault(f"/{address}", {"names": [], "methods": _methods(view)})
        facts["names"] += [name] if name else []
    return routes


def walk_routes(resolver=None, prefix="", namespace=""):
    for entry in (resolver or get_resolver()).url_patterns:
        address = f"{prefix}{entry.pattern}"
        if isinstance(entry, URLResolver):
            inner = f"{namespace}{entry.namespace}:" if entry.namespace else namespace
            yield from walk_routes(entry, address, inner)
        else:
            yield address, entry.name and f"{namespace}{entry.name}", entry.callback


def _methods(view):
    """None for a view that refuses no method before it runs."""
    if cls := getattr(view, "view_class", None):
        return sorted(method.upper() for method in cls.http_method_names if hasattr(cls, method))
    while inspect.isfunction(view):
        # Where `require_http_methods` keeps them.
        if methods := inspect.getclosurevars(view).nonlocals.get("request_method_list"):
            return sorted(methods)
        view = getattr(view, "__wrapped__", None)
    return None
