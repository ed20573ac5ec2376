from tests.support.routes import PUBLIC

RULES = {
    "health/": {"GET": PUBLIC},
    "health/<part>/": {"GET": PUBLIC},
    "system/": {"GET": {"administrator"}},
    "system/jobs/<job_id>/retry/": {"POST": {"administrator"}},
}


def ids(district):
    return {"<part>": "database"}
