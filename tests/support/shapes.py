"""Check stored or served JSON against its TypedDict."""

import json

from typeguard import CollectionCheckStrategy, check_type


def assert_shape(value, shape):
    """A missing key, an undeclared key and a value of another type all fail, at any depth."""
    as_stored = json.loads(json.dumps(value))
    check_type(as_stored, shape, collection_check_strategy=CollectionCheckStrategy.ALL_ITEMS)
