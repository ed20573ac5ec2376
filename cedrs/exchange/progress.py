"""How long work tells its caller how far it is."""

from collections.abc import Callable

Progress = Callable[[float, str], None]
"""Takes the share that is done, and the name of the step."""


def silent(share: float, step: str) -> None:
    """The ``Progress`` of a caller that does not ask."""
