"""The files to upload, and what a person says of them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from cedrs.common.names import tidy
from cedrs.common.problems import InputError
from cedrs.exchange import limits
from cedrs.exchange.cell_values.words import LONGEST_TEXT
from cedrs.exchange.findings import Match, MatchJson
from cedrs.exchange.layouts.body import GIVEN_NAMES
from cedrs.exchange.models import Upload
from cedrs.exchange.uploads.answers import Answers
from cedrs.exchange.uploads.labels import CHOICE_LABELS, CHOICE_VALUES, kind_in_words
from cedrs.exchange.uploads.questions import Question
from cedrs.exchange.uploads.remembered_matches import key_of
from cedrs.exchange.uploads.shapes import (
    CHOICE_NAMES,
    ChoicesJson,
    PreviewJson,
)

_FROM_THE_FILE = ("", _("From the file"))


def too_much() -> str:
    return _(
        "One upload takes at most %(megabytes)s MB in %(files)s files. Put the files into one zip "
        "file, or upload them in parts."
    ) % {"megabytes": f"{limits.MOST_UPLOAD_BYTES / 1e6:g}", "files": limits.MOST_UPLOAD_FILES}


def contents_of(files: Sequence[Any]) -> list[tuple[str, bytes]]:
    """The name and content of each posted file. Sizes are checked before any is read."""
    if not files:
        raise InputError(_("Choose at least one file."))
    size = sum(file.size for file in files)
    if len(files) > limits.MOST_UPLOAD_FILES or size > limits.MOST_UPLOAD_BYTES:
        raise InputError(too_much())
    names = [file.name for file in files]
    for file in files:
        if not file.size:
            message = _("%(name)s is empty. Save it again, or leave it out.")
            raise InputError(message % {"name": file.name})
        if names.count(file.name) > 1:
            message = _("Two files are named %(name)s. Rename one, or leave it out.")
            raise InputError(message % {"name": file.name})
    return sorted((file.name, file.read()) for file in files)


class ChoicesForm(forms.Form):
    """A field for each of the reader's options, and one for each question of the preview."""

    def __init__(self, upload: Upload, data: Any = None) -> None:
        initial = upload.choices | {"remembers": upload.remembers}
        super().__init__(data, initial=initial, label_suffix="")
        self._upload = upload
        preview: PreviewJson | None = upload.preview
        self._questions = [Question(**one) for one in preview["questions"]] if preview else []
        self.answers = answers = Answers(upload.user, self._questions)
        for name in ("reservoir", "site"):
            self.fields[name] = forms.CharField(
                label=CHOICE_LABELS[name],
                max_length=LONGEST_TEXT,
                widget=forms.TextInput({"list": f"{name}-names"}),
            )
        values: dict[str, Any] = {"species": answers.species, "gear": answers.gears}
        values |= {name: words.items() for name, words in CHOICE_VALUES.items()}
        for name, choices in values.items():
            self.fields[name] = forms.ChoiceField(
                label=CHOICE_LABELS[name], choices=[_FROM_THE_FILE, *choices]
            )
        self.fields["move_trips"] = forms.BooleanField(label=CHOICE_LABELS["move_trips"])
        self.fields["remembers"] = forms.BooleanField(
            label=_("Remember my matches for later files")
        )
        for number, question in enumerate(self._questions):
            self.fields[f"match_{number}"] = forms.ChoiceField(
                label=question.written, choices=answers.to(question), initial=question.meant
            )
        for field in self.fields.values():
            field.required = False

    def clean(self) -> None:
        """A match is applied once, so one that points at another would leave a name behind."""
        meant = {key_of(match): match for match in self._answered() if match.meant}
        for number, match in enumerate(self._answered()):
            further = meant.get(key_of(Match(match.kind, match.meant, "", match.reservoir)))
            is_place = match.kind in ("site", "reservoir")
            if is_place and further and further != match:
                message = _("%(name)s is itself matched to another name. Choose that one.")
                self.add_error(f"match_{number}", ValidationError(message % {"name": match.meant}))

    def given_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in GIVEN_NAMES]

    def reading_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in CHOICE_NAMES if name not in GIVEN_NAMES]

    def open_questions(self) -> list[dict[str, Any]]:
        return [row for row in self._rows() if row["question"].is_open or row["field"].errors]

    def other_questions(self) -> list[dict[str, Any]]:
        return [row for row in self._rows() if not (row["question"].is_open or row["field"].errors)]

    def site_names(self) -> list[str]:
        return list(dict.fromkeys(name for _, name in self.answers.sites))

    def choices(self) -> ChoicesJson:
        """The new value of the upload's ``choices``."""
        chosen: ChoicesJson = {}
        for name in CHOICE_NAMES:
            if value := self.cleaned_data[name]:
                value = tidy(value) if isinstance(value, str) else value
                chosen[name] = value
        return chosen

    def matches(self) -> list[MatchJson]:
        """The new value of the upload's ``matches``."""
        own = {key_of(match): match for match in (Match(**one) for one in self._upload.matches)}
        for question, match in zip(self._questions, self._answered(), strict=True):
            if match.meant != question.meant:
                own[key_of(match)] = match
        return [match.to_json() for match in own.values()]

    def _answered(self) -> list[Match]:
        return [
            Match(
                one.kind, one.written, self.cleaned_data.get(f"match_{number}", ""), one.reservoir
            )
            for number, one in enumerate(self._questions)
        ]

    def _rows(self) -> Iterator[dict[str, Any]]:
        for number, question in enumerate(self._questions):
            field = self[f"match_{number}"]
            yield {"question": question, "kind": kind_in_words(question), "field": field}
