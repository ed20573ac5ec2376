"""Run the product's commands in this process."""

import io
import json

from django.core.management import call_command


def run(*arguments):
    output = io.StringIO()
    call_command(*map(str, arguments), stdout=output, stderr=io.StringIO())
    return output.getvalue()


def run_json(*arguments):
    return json.loads(run(*arguments, "--format", "json"))


def scope(reservoir="Tissawewa", first="2024-03", last="2024-03"):
    return "--reservoir", reservoir, "--from", first, "--to", last
