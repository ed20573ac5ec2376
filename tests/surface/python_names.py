"""Which Python names are public, and the objects that they lead to."""

import ast
import inspect
import re
from importlib import import_module
from pathlib import Path

from tests.support import ROOT

PACKAGES = ("assessment", "cedrs")
PUBLIC_PAGES = (ROOT / "docs" / "python-api.md", ROOT / "docs" / "assessment-reference.md")
_IN_BACKTICKS = re.compile(r"`(\w+(?:\.\w+)*)(?:\([^`]*\))?`")
_FILE_ENDINGS = (".sqlite3", ".py", ".log")


def package_folder(package):
    return Path(import_module(package).__file__).parent


def names_without_underscore():
    """The rule of the first release: all that a public module exports or defines."""
    for module_name in _public_modules():
        module = import_module(module_name)
        yield module_name
        for name in {*getattr(module, "__all__", ()), *_defined_in(module)}:
            if not name.startswith("_"):
                yield f"{module_name}.{name}"


def names_listed_in(*pages):
    """The rule of later releases: the names that these pages have in backticks."""
    lines = (line for page in pages for line in page.read_text(encoding="utf-8").splitlines())
    return sorted({name for name in _names_in(lines) if not name.endswith(_FILE_ENDINGS)})


def _names_in(lines):
    """A table's row has short names, of the module in its first cell or else in its heading."""
    heading = None
    for line in lines:
        in_full = [name for name in _IN_BACKTICKS.findall(line) if _is_in_full(name)]
        yield from in_full
        if line.startswith("#"):
            heading = in_full[0] if in_full else None
        elif line.startswith("|"):
            first, second, *_ = map(_IN_BACKTICKS.findall, line.split("|")[1:])
            module, names = (
                (first[0], second) if first and first[0] in in_full else (heading, first)
            )
            yield from (f"{module}.{name}" for name in names if module)


def _is_in_full(name):
    return name.startswith(tuple(f"{package}." for package in PACKAGES))


def resolve(dotted_name):
    """The object, or `LookupError`. A module that is there but cannot load raises its own error."""
    parent_name, _, name = dotted_name.rpartition(".")
    if not parent_name:
        return import_module(name)
    parent = resolve(parent_name)
    if hasattr(parent, name):
        return getattr(parent, name)
    if inspect.ismodule(parent):
        try:
            return import_module(dotted_name)
        except ModuleNotFoundError as error:
            if error.name != dotted_name:
                raise
    elif inspect.isclass(parent) and any(name in instance_attributes(c) for c in parent.__mro__):
        return None
    raise LookupError(dotted_name)


def is_ours(cls):
    return cls.__module__.partition(".")[0] in PACKAGES


def instance_attributes(cls):
    """Those that the class annotates or its methods set, which `dir` does not show."""
    names = set(inspect.get_annotations(cls))
    for member in vars(cls).values():
        if inspect.isfunction(member):
            names |= _set_on_self(member)
    return names


def _set_on_self(method):
    try:
        # The header lets an indented method parse, whatever its strings hold.
        tree = ast.parse(f"if True:\n{inspect.getsource(method)}")
    except (OSError, SyntaxError):  # Generated, as a dataclass's methods are.
        return set()
    return {
        node.attr
        for node in ast.walk(tree)
        if isinstance(node, ast.Attribute)
        and isinstance(node.ctx, ast.Store)
        and ast.unparse(node.value) == "self"
    }


def _public_modules():
    for package in PACKAGES:
        folder = package_folder(package)
        for path in folder.rglob("*.py"):
            parts = path.relative_to(folder.parent).with_suffix("").parts
            parts = parts[:-1] if parts[-1] == "__init__" else parts
            if not any(part.startswith("_") or part == "migrations" for part in parts):
                yield ".".join(parts)


def _defined_in(module):
    written = _bound_by(ast.parse(Path(module.__file__).read_bytes()))
    # The history models are put into their module without a statement.
    generated = (
        name
        for name, value in vars(module).items()
        if isinstance(value, type) and value.__module__ == module.__name__
    )
    return {name for name in (*written, *generated) if name in vars(module)}


def _bound_by(node):
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            yield child.name
        elif isinstance(child, ast.Name) and isinstance(child.ctx, ast.Store):
            yield child.id
        elif not isinstance(child, ast.comprehension):
            yield from _bound_by(child)
