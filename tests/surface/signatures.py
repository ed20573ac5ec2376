"""A function's parameters as one line of text, and the calls that a change of them breaks."""

import ast
import enum
import inspect
from inspect import Parameter

_NOT_PLAIN = "..."
_POSITIONAL = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
_VARIADIC = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)


class _Text(str):
    """Prints without quotes inside a signature."""

    __repr__ = str.__str__


def signature_text(function, *, without_self=False):
    """Such as ``(a, b=1, *, c=...)``, or None where Python cannot tell."""
    try:
        parameters = list(inspect.signature(function).parameters.values())
    except (TypeError, ValueError):
        return None
    if without_self and parameters and parameters[0].kind in _POSITIONAL:
        del parameters[0]
    bare = [
        Parameter(p.name, p.kind, default=p.empty if p.default is p.empty else _text(p.default))
        for p in parameters
    ]
    return str(inspect.Signature(bare))


def _text(value):
    if isinstance(value, enum.Enum):
        return _text(value.value)
    if type(value) is tuple and _NOT_PLAIN not in (parts := tuple(map(_text, value))):
        return _Text(parts)
    is_plain = value is None or type(value) in (bool, int, float, str, bytes)
    return _Text(repr(value) if is_plain else _NOT_PLAIN)


def broken_calls(released_text, current_text):
    released, current = _parse(released_text), _parse(current_text)
    for position, old in enumerate(released):
        new = _successor(old, position, current)
        if new is None:
            yield f"parameter {old.name} is gone"
        elif old.kind != new.kind and new.kind != Parameter.POSITIONAL_OR_KEYWORD:
            yield f"parameter {old.name} is now {new.kind.description}"
        elif old.kind in _POSITIONAL and current.index(new) != position:
            yield f"parameter {old.name} has moved"
        elif old.default is not old.empty and new.default is new.empty:
            yield f"parameter {old.name} is now required"
        elif old.default not in (old.empty, _NOT_PLAIN, new.default):
            yield f"the default of {old.name} was {old.default} and is {new.default}"
    kept = [_successor(old, position, current) for position, old in enumerate(released)]
    took_any_number = any(old.kind == Parameter.VAR_POSITIONAL for old in released)
    for new in current:
        if new in kept or new.kind in _VARIADIC:
            continue
        if new.default is new.empty:
            yield f"new parameter {new.name} is required"
        elif took_any_number and new.kind in _POSITIONAL:
            yield f"new parameter {new.name} takes the first of the further arguments"


def _successor(old, position, current):
    if old.kind in _VARIADIC:
        matches = [new for new in current if new.kind == old.kind]
    elif old.kind == Parameter.POSITIONAL_ONLY:
        matches = current[position : position + 1]
    else:
        matches = [new for new in current if new.name == old.name]
    return matches[0] if matches else None


def _parse(text):
    arguments = ast.parse(f"def f{text}: pass").body[0].args
    positional = [(a, Parameter.POSITIONAL_ONLY) for a in arguments.posonlyargs]
    positional += [(a, Parameter.POSITIONAL_OR_KEYWORD) for a in arguments.args]
    defaults = [None] * (len(positional) - len(arguments.defaults)) + arguments.defaults
    keywords = zip(arguments.kwonlyargs, arguments.kw_defaults, strict=True)
    every = [
        *((a, kind, default) for (a, kind), default in zip(positional, defaults, strict=True)),
        (arguments.vararg, Parameter.VAR_POSITIONAL, None),
        *((a, Parameter.KEYWORD_ONLY, default) for a, default in keywords),
        (arguments.kwarg, Parameter.VAR_KEYWORD, None),
    ]
    return [
        Parameter(a.arg, kind, default=ast.unparse(default) if default else Parameter.empty)
        for a, kind, default in every
        if a
    ]
