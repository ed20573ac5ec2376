"""A method gives a result that can be stored, or the reason why it cannot."""

import json

import pytest

from assessment.results import InsufficientDataError


def assert_storable(result):
    stored = result.to_json()
    assert json.loads(json.dumps(stored, allow_nan=False)) == stored


def refusal(function, *args, **kwargs):
    with pytest.raises(InsufficientDataError) as raised:
        function(*args, **kwargs)
    return raised.value.notice.code


def assert_result_or_reason(method, *arguments, **options):
    try:
        result = method(*arguments, **options)
    except InsufficientDataError as error:
        assert error.notice.code and str(error).endswith(".")
        return None
    json.dumps(result.to_json(), allow_nan=False)
    return result
