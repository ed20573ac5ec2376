"""How long work tells its caller how far it is."""

from collections.abc import Callable

from assessment.messages import Message

Progress = Callable[[float, str], None]
"""Takes the share that is done, and the name of the step."""

READING = Message("reading", "Reading")
UNDERSTANDING = Message("understanding", "Understanding")
STORING = Message("storing", "Storing")
CHECKING = Message("checking", "Checking")
DONE = Message("done", "Done")


def silent(share: float, step: str) -> None:
    """The ``Progress`` of a caller that does not ask."""
