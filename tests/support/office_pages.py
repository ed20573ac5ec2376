"""Use the office's pages as a person with a browser does."""


def rule(office, head, action, reason="", **more):
    """Press a button on a record's page."""
    kind = {"landingday": "count", "framesurvey": "frame", "trip": "trip"}[head._meta.model_name]
    url = f"/records/{kind}/{head.pk}/"
    stamp = office.get(url).context["stamp"]
    return office.post(url, {"stamp": stamp, "action": action, "reason": reason} | more)


def as_shown(response, **changes):
    """What a browser would post from a page's form, with some fields typed over."""
    form = response.context["form"]
    rows = getattr(form, "rows", None)
    forms = [form, rows.management_form, *rows] if rows else [form]
    values = {field.html_name: field.value() for one in forms for field in one}
    hidden = {name: response.context.get(name) for name in ("stamp", "key")}
    posted = values | hidden | {name.replace("__", "-"): text for name, text in changes.items()}
    return {
        name: value for name, value in posted.items() if value is not None and value is not False
    }


def correct(office, kind, head, **changes):
    url = f"/records/{kind}/{head.pk}/correct/"
    return office.post(url, as_shown(office.get(url), **{"reason": "Checked"} | changes))
