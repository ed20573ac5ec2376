"""Stand-ins for the exports of ODK Central and Kobo, laid out from the form as pyxform reads it.

A submission is a dict of answers, with a list for each repeat. A choice is given by its English
label. ``status`` is Central's word for its review state, and ``edits`` counts its edits.
"""

import csv
import io
from collections import defaultdict
from datetime import date
from zipfile import ZipFile

import openpyxl
from pyxform.xls2json import parse_file_to_json

ENGLISH = "English (en)"
KOBO_STATES = {"approved": "Approved", "rejected": "Not Approved", "hasIssues": "On Hold"}


class Form:
    def __init__(self, path):
        self.survey = parse_file_to_json(str(path))

    def fields(self, node, groups=()):
        for child in node["children"]:
            if child["type"] == "group":
                yield from self.fields(child, (*groups, child))
            else:
                yield (*groups, child)

    def repeats(self, node):
        for *_, child in self.fields(node):
            if child["type"] == "repeat":
                yield from (child, *self.repeats(child))

    def cells(self, node, answers, header, language=None):
        row = {}
        for path in self.fields(node):
            question, value = path[-1], answers.get(path[-1]["name"], "")
            if value and question["type"] == "select one":
                choices = self.survey["choices"][question["itemset"]]
                choice = next(c for c in choices if c["label"][ENGLISH].startswith(value))
                value = choice["label"][language] if language else choice["name"]
            if question["type"] != "repeat":
                row[header(path)] = value
        return row

    def central(self, path, submissions, *, groups=True, without=None):
        def header(path):
            return "-".join(part["name"] for part in path[0 if groups else -1 :])

        keys = ["PARENT_KEY", "KEY"]
        tables = {
            f"form-{node['name']}": [[*self.cells(node, {}, header), *keys]]
            for node in self.repeats(self.survey)
        }

        def add_repeats(node, answers, key):
            for *groups, child in self.fields(node):
                for n, one in enumerate(
                    answers.get(child["name"], []) if "children" in child else []
                ):
                    own = "/".join([key, *(g["name"] for g in groups), f"{child['name']}[{n + 1}]"])
                    row = [*self.cells(child, one, header).values(), key, own]
                    tables[f"form-{child['name']}"].append(row)
                    add_repeats(child, one, own)

        rows = []
        for n, one in reversed(list(enumerate(submissions))):
            key, edits = f"uuid:{one['record_id']}-{n}", one.get("edits", 0)
            answers = one | {"instanceID": f"{key}-{edits}"}
            rows.append(
                {"SubmissionDate": f"2024-04-01T10:00:{n:02}.000Z"}
                | self.cells(self.survey, answers, header)
                | {"KEY": key, "SubmitterID": 5, "SubmitterName": "Tablet", "Status": ""}
                | {"ReviewState": one.get("status", "edited" if edits else ""), "Edits": edits}
            )
            add_repeats(self.survey, one, key)
        tables["form"] = [list(rows[0]), *(row.values() for row in rows)]
        with ZipFile(path, "w") as archive:
            for name in tables.keys() - {without}:
                csv.writer(text := io.StringIO()).writerows(tables[name])
                archive.writestr(f"{name}.csv", text.getvalue())
        return path

    def kobo(self, path, submissions, *, language=None, groups=False, without=None):
        def header(path):
            parts = path[0 if groups else -1 :]
            return "/".join(part.get("label", {}).get(language, part["name"]) for part in parts)

        tables = defaultdict(list)

        def add(node, name, answers, system):
            row = self.cells(node, answers, header, language) | system
            tables[name].append(row)
            index = len(tables[name])
            for *_, child in self.fields(node):
                if child["type"] == "repeat":
                    row["_index"] = index
                    for one in answers.get(child["name"], []):
                        link = {"_parent_table_name": name, "_parent_index": index}
                        add(child, child["name"], one, link)

        for n, one in enumerate(submissions):
            status = KOBO_STATES.get(one.get("status"), "")
            if status and not language:
                status = f"validation_status_{status.lower().replace(' ', '_')}"
            system = {"_id": 900 + n, "_uuid": f"{n}-{one.get('edits', 0)}"}
            answers = one | {"date": date.fromisoformat(one["date"])}
            add(self.survey, "CEDRS landings", answers, system | {"_validation_status": status})
        book = openpyxl.Workbook(write_only=True)
        for name in (name for name in tables if name != without):
            sheet = book.create_sheet(name)
            for row in [tables[name][0], *(row.values() for row in tables[name])]:
                sheet.append(list(row))
        book.save(path)
        return path
