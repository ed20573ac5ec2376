"""Names that an installation's configuration, queue and templates hold."""

import os
import re
import runpy
from importlib import import_module
from unittest.mock import patch

from django.template import engines

from tests.surface.python_names import package_folder

_SETTINGS = "cedrs.config.settings"
_OUR_VARIABLE = re.compile(r"(CEDRS|CELERY|DATABASE)_\w+")


class _WatchedEnvironment(dict):
    def __init__(self, variables):
        super().__init__(variables)
        self.asked_for = set()

    def __getitem__(self, name):
        self.asked_for.add(name)
        return super().__getitem__(name)

    def get(self, name, default=None):
        self.asked_for.add(name)
        return super().get(name, default)


def read_settings():
    names = dir(import_module(_SETTINGS))
    return {name: {} for name in names if name.isupper() and not name.startswith("_")}


def read_environment():
    """What the settings ask for as they load, and what other code reads by name later."""
    with patch.object(os, "environ", _WatchedEnvironment(os.environ)) as environment:
        runpy.run_path(import_module(_SETTINGS).__file__)
    names = environment.asked_for
    for path in package_folder("cedrs").rglob("*.py"):
        names.update(re.findall(r'(?:environ\.get|getenv)\(\s*"(\w+)"', path.read_text("utf-8")))
    return {name: {} for name in names if _OUR_VARIABLE.fullmatch(name)}


def read_tasks():
    from cedrs.config import celery_app

    celery_app.loader.import_default_modules()
    return {name: {} for name in celery_app.tasks if not name.startswith("celery.")}


def read_job_kinds():
    from cedrs.jobs.running import _handlers

    return {kind: {} for kind in _handlers}


def read_template_libraries():
    engine = engines["django"].engine
    libraries = {}
    for name, module in [*engine.libraries.items(), *(("(built in)", m) for m in engine.builtins)]:
        if module.startswith("cedrs."):
            register = import_module(module).register
            facts = libraries.setdefault(name, {"tags": [], "filters": []})
            facts["tags"] += sorted(register.tags)
            facts["filters"] += sorted(register.filters)
    return libraries
