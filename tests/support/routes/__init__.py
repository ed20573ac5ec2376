"""Who may use each route. Every module here has RULES, by route and method.

Ids in a route name something of Tissawewa. A module's ``ids(district)`` makes what its own routes
need, and returns the text for each of their placeholders.
"""

# The stranger is an enumerator, and the outsider an officer, of another district.
EVERYONE = {
    "enumerator",
    "stranger",
    "officer",
    "outsider",
    "scientist",
    "ministry",
    "administrator",
}
PUBLIC = EVERYONE | {"nobody"}
FOREIGN = {"stranger", "outsider"}
READERS = EVERYONE - FOREIGN
RECORDERS = EVERYONE - {"scientist", "ministry"}
MANAGERS = {"officer", "outsider", "administrator"}
OWN_MANAGERS = MANAGERS - FOREIGN
OWN_EXPERTS = OWN_MANAGERS | {"scientist"}
SCIENTISTS = {"scientist", "administrator"}


def form(allowed):
    return {"GET": allowed, "POST": allowed}
