"""Advice for templates."""

from __future__ import annotations

from typing import TYPE_CHECKING

from django import template

from cedrs.common.display import Table
from cedrs.stocks import advice_tables

if TYPE_CHECKING:
    from cedrs.stocks.shapes import RunResultJson

register = template.Library()
register.filter("said", advice_tables.said)
register.filter("paragraphs", advice_tables.paragraphs)


@register.filter(name="meshes_table")
def _meshes_table(result: RunResultJson) -> Table | None:
    return advice_tables.meshes(result["advice"], result["stocks"])
