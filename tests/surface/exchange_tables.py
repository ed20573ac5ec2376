"""The exchange tables and their columns."""


def read_tables():
    from cedrs.exchange.schema import TABLES

    items = {}
    for name, table in TABLES.items():
        filled = [c.name for c in table.columns if c.required and not c.may_be_empty]
        items[name] = {
            "columns": [column.name for column in table.columns],
            "required": [*table.required, *(f"a value of {column}" for column in filled)],
        }
        for column in table.columns:
            items[f"{name}.{column.name}"] = {
                "holds": f"{column.kind} {column.unit}".strip(),
                "choices": list(column.choices) or None,
            }
    return items
