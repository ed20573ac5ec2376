import pytest

from cedrs.common.display import format_quantity


@pytest.mark.parametrize(
    ("parts", "text"),
    [
        ((12.4285, 0.86, 10.62, 14.24), "12.4 (10.6–14.2)"),
        ((2812, 900, 3.2, 7120), "2,800 (3–7,100)"),
        ((0, 0, 0, None), "0"),
        ((None, 0.2, 0.0, 0.84), "0.00–0.84"),
        ((None, None, None, None), "–"),
    ],
)
def test_quantities_read_plainly(parts, text):
    assert format_quantity(dict(zip(("value", "se", "lower", "upper"), parts, strict=True))) == text
