"""A surface as a JSON file with one item on each line."""

import json

FILE_NAME = "surface.json"


def load(path):
    return json.loads(path.read_bytes())


def save(surface, path):
    sections = (
        f"{json.dumps(section)}: {{\n" + ",\n".join(map(_line, sorted(items.items()))) + "\n}"
        for section, items in surface.items()
    )
    path.write_text("{\n" + ",\n".join(sections) + "\n}\n", encoding="utf-8", newline="\n")


def _line(item):
    name, facts = item
    known = {fact: value for fact, value in facts.items() if value not in (None, [])}
    return f" {json.dumps(name)}: {json.dumps(known, ensure_ascii=False)}"
