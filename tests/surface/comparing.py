"""What a program written against one surface would miss in another. Additions are no fault."""

from tests.surface.signatures import broken_calls

# Where these are absent, anything is taken.
_LIMITS = ("choices", "methods", "__all__")
_CLASSES = ("class", "dataclass", "frozen dataclass", "named tuple", "enum", "model")
_MAY_BECOME = {
    "value": ("function", *_CLASSES),
    "function": ("value", *_CLASSES),
    "method": ("function",),
    "class": _CLASSES,
}


def breaks(released, current):
    """A sentence for each loss, which names the section and the item."""
    return [
        f"{section}: {name}: {fault}"
        for section, items in released.items()
        for name, facts in items.items()
        for fault in _faults(facts, current.get(section, {}).get(name))
    ]


def _faults(released, current):
    if current is None:
        yield "is gone"
        return
    for fact, old in released.items():
        new = current.get(fact)
        if old is None or fact == "required" or (new is None and fact in _LIMITS):
            continue
        if fact in _RULES:
            yield from _RULES[fact](fact, old, new)
        elif isinstance(old, list):
            yield from _lost(fact, old, new)
        elif old != new:
            yield f"{fact} was {old!r} and is {new!r}"
    yield from _newly_required(released.get("required", ()), current.get("required", ()))
    if current.get("choices") and not released.get("choices"):
        yield f"now takes only {', '.join(current['choices'])}"


def _lost(fact, old, new):
    return [f"{entry} is gone from its {fact}" for entry in old if entry not in (new or ())]


def _lost_or_reordered(fact, old, new):
    kept = [entry for entry in new or () if entry in old]
    return _lost(fact, old, new) or ([] if kept == old else [f"its {fact} were reordered: {kept}"])


def _unpacks_otherwise(fact, old, new):
    """Even one more field breaks ``a, b = pair``."""
    return [] if old == new else [f"it unpacked as {old} and does as {new}"]


def _other_kind(fact, old, new):
    return [] if new in (old, *_MAY_BECOME.get(old, ())) else [f"the {old} is now a {new}"]


def _other_call(fact, old, new):
    return broken_calls(old, new) if new else [f"it can no longer be called with {old}"]


def _other_count(fact, old, new):
    wider = {0: ("?", "*"), 1: ("?", "+", "*"), "?": ("*",), "+": ("*",)}
    return [] if new in (old, *wider.get(old, ())) else [f"it took {old} values and takes {new}"]


def _other_bytes(fact, old, new):
    return [] if old == new else ["was edited, but databases have already run it"]


def _newly_required(old, new):
    """An entry such as ``a | b`` asks for one of them, so more alternatives ask for less."""
    met = [set(entry.split(" | ")) for entry in old]
    for entry in new:
        if not any(alternatives <= set(entry.split(" | ")) for alternatives in met):
            yield f"{entry} is now required"


_RULES = {
    "kind": _other_kind,
    "call": _other_call,
    "fields": _lost_or_reordered,
    "columns": _lost_or_reordered,
    "tuple_fields": _unpacks_otherwise,
    "takes": _other_count,
    "sha256": _other_bytes,
}
