from tests.support.routes import EVERYONE

RULES = {
    f"downloads/{route}": {"GET": EVERYONE} for route in ("", "records/", "lengths/", "forms/")
}
