"""A fault keeps its code, its patterns and its remedy wherever it is put."""

from assessment.messages import Message, phrase
from cedrs.common.problems import InputError, Place, Problem, ProblemJson, ProblemsError
from tests.support.shapes import assert_shape

UNKNOWN = Message("unknown", "%(name)s is not known.", name="X").with_remedy(phrase("Declare it."))
PROBLEM = Problem(Place("a.xlsx", 3, "June"), "species", UNKNOWN)
WHERE = "a.xlsx, sheet June, row 3, column species"


def test_a_door_can_change_the_remedy_of_a_fault_with_its_place():
    message = ProblemsError([PROBLEM]).message
    assert message == f"{WHERE}: X is not known. Declare it."
    assert message.for_door({"unknown": "Ask."}) == f"{WHERE}: X is not known. Ask."


def test_several_faults_keep_their_patterns():
    others = [Problem(Place("b.csv", row), None, "It is 100% wrong.") for row in range(1, 53)]
    message = ProblemsError([*others, PROBLEM]).message
    lines = message.splitlines()
    assert (lines[1], lines[-1]) == ("b.csv, row 1: It is 100% wrong.", "… and 3 more.")
    first = next(iter(message.values.values()))
    assert first.cause.values["cause"].pattern == "%(name)s is not known."


def test_its_json_holds_the_whole_text_and_the_wording():
    stored = PROBLEM.to_json()
    assert_shape(stored, ProblemJson)
    again = Message.from_stored(stored["message"], stored["message_wording"])
    assert (again, again.code, again.remedy) == (UNKNOWN, "unknown", "Declare it.")


def test_a_subclass_written_for_the_first_release_may_set_its_own_message():
    class NoPermitError(InputError):
        def __init__(self, message):
            super().__init__(message)
            self.message = message

    assert NoPermitError("No permit.").message == "No permit."
