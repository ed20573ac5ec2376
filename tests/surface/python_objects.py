"""The facts of modules, functions and classes."""

import dataclasses
import enum
import inspect
from importlib import import_module

from django.db.models import Model

from tests.surface.python_names import instance_attributes, is_ours, resolve
from tests.surface.signatures import signature_text

_OPERATORS = {
    f"__{name}__"
    for group in (
        "call iter next len contains getitem setitem delitem enter exit bool float int",
        "add radd sub rsub mul rmul truediv neg and or lt le gt ge",
    )
    for name in group.split()
}
# Django makes these, or takes them off the class.
_NOT_NESTED_CLASSES = ("Meta", "DoesNotExist", "MultipleObjectsReturned")


def with_members(names):
    """The names, and the methods and nested classes of those that are classes."""
    for name in names:
        yield name
        if isinstance(cls := resolve(name), type):
            members = {m for base in filter(is_ours, cls.__mro__) for m in vars(base)}
            yield from with_members(f"{name}.{m}" for m in members if _has_own_item(cls, m))


def read_python(names, *, inherited=False):
    """The facts of those names that exist.

    With ``inherited``, a class also shows what it has from libraries. That is not ours to
    promise, but it can stand in for what a release defined itself.
    """
    found = {}
    for name in names:
        try:
            found[name] = resolve(name)
        except LookupError:
            continue
    return {name: _facts(name, found, inherited) for name in found}


def _facts(name, found, inherited):
    value = found[name]
    if inspect.ismodule(value):
        return _module_facts(name, value)
    if isinstance(value, type):
        return _class_facts(value, found, inherited)
    parent_name, _, member = name.rpartition(".")
    if isinstance(parent := resolve(parent_name), type) and _needs_instance(parent, member):
        return {"kind": "method", "call": signature_text(value, without_self=True)}
    if _is_function(value):
        return {"kind": "function", "call": signature_text(value)}
    return {"kind": "value", "call": signature_text(value) if inherited else None}


def _module_facts(name, module):
    # A module that is only an attribute of its package cannot be imported by this name.
    try:
        import_module(name)
    except ModuleNotFoundError:
        return {"kind": "value"}
    exported = getattr(module, "__all__", None)
    return {"kind": "module", "__all__": exported and sorted(exported)}


def _is_function(value):
    """Celery's tasks and Numba's kernels are objects around a function."""
    return inspect.isroutine(value) or (callable(value) and hasattr(value, "__wrapped__"))


def _needs_instance(cls, member):
    defined = inspect.getattr_static(cls, member, None)
    return not isinstance(defined, staticmethod) and callable(defined) and _is_function(defined)


def _is_method(cls, member):
    defined = inspect.getattr_static(cls, member, None)
    return isinstance(defined, staticmethod | classmethod) or _needs_instance(cls, member)


def _has_own_item(cls, member):
    if member.startswith("_") and member not in _OPERATORS:
        return False
    defined = inspect.getattr_static(cls, member, None)
    if isinstance(defined, type) and member not in _NOT_NESTED_CLASSES:
        return defined.__qualname__.endswith(f".{member}")
    return _is_method(cls, member)


def _class_facts(cls, found, inherited):
    facts = {"kind": "class", "bases": _bases(cls, found, inherited)}
    if issubclass(cls, enum.Enum):
        members = [f"{name}={member.value!r}" for name, member in cls.__members__.items()]
        return facts | {"kind": "enum", "members": members} | _attributes(cls, (), inherited)
    if dataclasses.is_dataclass(cls):
        kind = "frozen dataclass" if cls.__dataclass_params__.frozen else "dataclass"
        facts |= {"kind": kind, "fields": [field.name for field in dataclasses.fields(cls)]}
    elif issubclass(cls, tuple) and hasattr(cls, "_fields"):
        facts |= {"kind": "named tuple", "tuple_fields": list(cls._fields)}
    elif issubclass(cls, Model):
        fields = (*cls._meta.fields, *cls._meta.many_to_many)
        facts |= {"kind": "model", "model_fields": sorted(field.name for field in fields)}
    fields = facts.get("fields") or facts.get("tuple_fields") or facts.get("model_fields", ())
    if inherited or not _has_library_constructor(cls):
        facts["call"] = signature_text(cls)
    return facts | _attributes(cls, fields, inherited)


def _has_library_constructor(cls):
    makers = (base for base in cls.__mro__[:-1] if {"__init__", "__new__"} & set(vars(base)))
    return not is_ours(next(makers, cls))


def _attributes(cls, fields, inherited):
    """Properties are among them, since a caller cannot tell the two apart."""
    ours = list(filter(is_ours, cls.__mro__))
    names = {name for base in ours for name in (*vars(base), *instance_attributes(base))}
    if inherited:
        names = {name for name in (*names, *dir(cls)) if not _is_method(cls, name)}
    else:
        names -= {*fields, *getattr(cls, "__members__", ()), *_NOT_NESTED_CLASSES}
        names = {name for name in names if not _has_own_item(cls, name)}
    return {"attributes": sorted(name for name in names if not name.startswith("_"))}


def _bases(cls, found, inherited):
    """By bare name, so that a base may move, or take a new name and keep the old as an alias."""
    if inherited:
        bases = cls.__mro__[1:]
        aliases = [n for n, value in found.items() if any(value is base for base in bases)]
        return sorted({*(b.__name__ for b in bases), *(n.rpartition(".")[2] for n in aliases)})
    bases = {base for ours in filter(is_ours, cls.__mro__) for base in ours.__bases__} - {object}
    return sorted(
        base.__name__
        for base in bases
        if not base.__name__.startswith("_")
        and (not is_ours(base) or any(base is value for value in found.values()))
    )
