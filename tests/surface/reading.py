"""The whole surface of the imported code. Django must be set up."""

from tests.surface import commands, exchange_tables, installation, migrations, openapi, routes
from tests.surface.json_answers import collect_answers
from tests.surface.json_keys import keys_of
from tests.surface.python_names import names_listed_in, names_without_underscore
from tests.surface.python_objects import read_python, with_members

_READERS = {
    "settings": installation.read_settings,
    "environment": installation.read_environment,
    "tasks": installation.read_tasks,
    "job kinds": installation.read_job_kinds,
    "template libraries": installation.read_template_libraries,
    "routes": routes.read_routes,
    "openapi": openapi.read_operations,
    "commands": commands.read_commands,
    "exchange tables": exchange_tables.read_tables,
    "migrations": migrations.read_migrations,
}


def surface_to_store(earlier, pages):
    """What a release promises, given the surfaces of earlier ones and the pages of public names."""
    return {"python": python_to_store(earlier, *pages)} | _other_sections() | read_json()


def surface_to_check(released):
    """What this code offers in the place of those surfaces, without the slow JSON keys."""
    return {"python": read_python(_names_in(released), inherited=True)} | _other_sections()


def read_json():
    return {"json": keys_of(collect_answers())}


def python_to_store(earlier, *pages):
    if not earlier:
        return read_python(with_members(names_without_underscore()))
    listed = set(with_members(names_listed_in(*pages)))
    items = read_python(listed | _names_in(earlier))
    for name, facts in items.items():
        if facts.get("__all__"):
            facts["__all__"] = [n for n in facts["__all__"] if f"{name}.{n}" in items]
        if facts.get("attributes") and name not in listed:
            before = [surface["python"].get(name, {}).get("attributes", ()) for surface in earlier]
            facts["attributes"] = [n for n in facts["attributes"] if any(n in b for b in before)]
    return items


def _names_in(surfaces):
    return {name for surface in surfaces for name in surface["python"]}


def _other_sections():
    return {section: read() for section, read in _READERS.items()}
