"""The API's operations, as its OpenAPI description gives them."""

from drf_spectacular.generators import SchemaGenerator


def read_operations():
    return operations_of(SchemaGenerator().get_schema(public=True))


def operations_of(description):
    components = description.get("components", {}).get("schemas", {})
    items = {}
    for path, operations in description["paths"].items():
        for method, operation in operations.items():
            name = f"{method.upper()} {path}"
            parameters = operation.get("parameters", [])
            body = operation.get("requestBody", {})
            required = [p["name"] for p in parameters if p.get("required")]
            items[name] = {
                "id": operation["operationId"],
                "parameters": [p["name"] for p in parameters],
                "required": required + ["a body"] * body.get("required", False),
                "media_types": sorted(body.get("content", ())),
                "statuses": sorted(operation["responses"]),
            }
            for place, facts in _objects([_schema(body)], components):
                items[f"{name} request {place}".strip()] = facts
            for status, response in operation["responses"].items():
                for place, facts in _objects([_schema(response)], components):
                    items[f"{name} {status} {place}".strip()] = {"keys": facts["keys"]}
    return items


def _schema(message):
    return message.get("content", {}).get("application/json", {}).get("schema", {})


def _objects(schemas, components, place=""):
    """Each object within any of the schemas, by its path. Components may change their names."""
    forms = [form for schema in schemas for form in _forms(schema, components)]
    if objects := [form for form in forms if "properties" in form]:
        keys = sorted({key for form in objects for key in form["properties"]})
        required = {key for form in objects for key in form.get("required", ())}
        yield place, {"keys": keys, "required": sorted(required)}
        for key in keys:
            inner = [form["properties"][key] for form in objects if key in form["properties"]]
            yield from _objects(inner, components, f"{place}.{key}".lstrip("."))
    for keyword, step in (("items", "[]"), ("additionalProperties", ".*")):
        if inner := [form[keyword] for form in forms if isinstance(form.get(keyword), dict)]:
            yield from _objects(inner, components, f"{place}{step}")


def _forms(schema, components):
    if "$ref" in schema:
        schema = components[schema["$ref"].rpartition("/")[2]]
    yield schema
    for keyword in ("allOf", "oneOf", "anyOf"):
        for part in schema.get(keyword, ()):
            yield from _forms(part, components)
