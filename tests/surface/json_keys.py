"""The keys of a JSON document, by the path of the object that has them."""

import re

# Species codes, months, meshes and places never look like this.
_NAME = re.compile(r"[a-z_][a-z0-9_]*")


def keys_of(documents):
    """Such as ``{"assess [].stocks[].spr": {"keys": ["lower", …]}}``. ``*`` stands for data."""
    found = {}
    for source, document in documents.items():
        for place, keys in _objects(document):
            found.setdefault(f"{source} {place}".strip(), set()).update(keys)
    return {name: {"keys": sorted(keys)} for name, keys in found.items() if keys}


def _objects(value, place=""):
    if isinstance(value, list):
        for item in value:
            yield from _objects(item, f"{place}[]")
    elif isinstance(value, dict):
        yield place, filter(_NAME.fullmatch, value)
        for key, inner in value.items():
            # A sentence's placeholders belong to its wording, which may change.
            if key == "values" and "pattern" in value:
                continue
            step = key if _NAME.fullmatch(key) else "*"
            yield from _objects(inner, f"{place}.{step}" if place else step)
