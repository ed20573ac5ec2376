"""An id too large for any database matches no row.

Django sees to that for ``pk=``, but not for ``pk__in=`` or a foreign key, where SQLite overflows.
"""

from __future__ import annotations

from typing import Any

from django.core.exceptions import EmptyResultSet
from django.db import models
from django.db.models.fields import related_lookups
from django.db.models.lookups import In


def _is_too_large(value: Any) -> bool:
    return isinstance(value, int) and value.bit_length() > 63


class _WithoutTooLarge(In):
    def get_prep_lookup(self) -> Any:
        values = super().get_prep_lookup()
        return [v for v in values if not _is_too_large(v)] if isinstance(values, list) else values


@models.ForeignKey.register_lookup
class _RelatedIn(related_lookups.RelatedIn, _WithoutTooLarge):
    pass


@models.ForeignKey.register_lookup
class _RelatedExact(related_lookups.RelatedExact):
    def process_rhs(self, *args: Any) -> Any:
        if _is_too_large(self.rhs):
            raise EmptyResultSet
        return super().process_rhs(*args)


models.IntegerField.register_lookup(_WithoutTooLarge)
