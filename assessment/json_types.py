"""The one free-form JSON type. A shape with known keys has a ``TypedDict`` beside its producer."""

from typing import Any

JsonObject = dict[str, Any]
"""For objects whose keys this code does not decide, such as a request that is not yet checked."""
