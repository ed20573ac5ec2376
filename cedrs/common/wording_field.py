"""The column that keeps a stored text's code, pattern and values. Migrations import this file."""

from __future__ import annotations

from typing import Any

from django.db import models

from assessment.messages import Message, MessageJson, as_message


def wording_of(text: str) -> MessageJson | None:
    """What to store beside ``text``. Plain text is kept verbatim.

    Empty text needs no wording, and text that release 0.1.0 stored stays without one.
    """
    message = as_message(text)
    return message.to_json() if message and message.pattern is not None else None


class WordingField(models.JSONField):
    """The ``MessageJson`` of the text column that ``of`` names.

    Assign a ``Message`` to the text column, and saving fills this one.
    """

    def __init__(self, *, of: str) -> None:
        self.of = of
        super().__init__(null=True, editable=False)

    def deconstruct(self) -> Any:
        name, path, _, _ = super().deconstruct()
        return name, path, [], {"of": self.of}

    def db_check(self, connection: Any) -> None:
        """With its JSON_VALID check, SQLite would read every row when the column is added."""
        return None

    def pre_save(self, model_instance: models.Model, add: bool) -> MessageJson | None:
        text = getattr(model_instance, self.of) or ""
        if not isinstance(text, Message):
            text = Message.from_stored(text, getattr(model_instance, self.attname))
        setattr(model_instance, self.attname, wording := wording_of(text))
        return wording
