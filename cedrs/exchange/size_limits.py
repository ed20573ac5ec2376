"""How much one import may hold. A national data set is about 200 MB and 3 million rows."""

from cedrs.common.problems import InputError, fault_message

MOST_FILE_BYTES = 1_000_000_000
MOST_UNPACKED_BYTES = 5_000_000_000
MOST_FILES = 2000
MOST_ROWS = 20_000_000
MOST_COLUMNS = 2000
MOST_CELLS_IN_A_TEXT_FILE = 300_000_000
MOST_CELLS_IN_A_WORKSHEET = 40_000_000


class LimitError(InputError):
    """The input is too large to read."""


def check(subject: object, amount: int, most: int, what: str, remedy: str = "") -> None:
    if amount > most:
        remedy = remedy or "Split it, and import the parts one by one."
        cause = f"{subject} has more than {most:,} {what}, the limit."
        raise LimitError(fault_message("too_large", cause, remedy))
