"""What is fair only for the book's wording loses at other numbers, where our own statement decides."""

from actuarial_lab.problems import wording
from actuarial_lab.problems.answers import BookReading, ByHand, NearMethod
from actuarial_lab.problems.keys import key_of

from . import kinds, variants


def test_every_reading_is_the_books_or_a_way_to_calculate(problem):
    """A plain `Reading` counts at any numbers, so it would mean that our own statement is unclear."""
    assert all(isinstance(reading, BookReading | ByHand) for reading in problem.definition.readings)


def test_a_reading_of_the_book_counts_only_at_its_numbers(problem):
    for number, reading in enumerate(problem.definition.readings):
        if isinstance(reading, BookReading):

            def answers(case, number=number, parts=reading.parts):
                values = {part: case.internal.other_value("readings", number, part) for part in parts}
                return {**case.answers, **{part: value for part, value in values.items() if value is not None}}

            assert problem.check(**answers(problem)), reading.message
            for case in variants(problem) if reading.otherwise and not isinstance(reading, NearMethod) else ():
                key = key_of(case.internal)
                applies = answers(case) != dict(case.answers)
                if case != problem and applies and any(key.others("misreadings", part) for part in reading.parts):
                    assert {"mistake"} <= set(kinds(case, answers(case)).values()) <= {"mistake", "right"}


def test_a_near_method_is_named_at_other_numbers_or_else_is_where_fair_work_lands(problem):
    for number, reading in enumerate(problem.definition.readings):
        if isinstance(reading, NearMethod):
            told = set()
            for case in (case for case in variants(problem) if case != problem):
                values = {part: case.internal.other_value("readings", number, part) for part in reading.parts}
                told |= set(kinds(case, {part: it for part, it in values.items() if isinstance(it, float)}).values())
            assert told - {"right"} and "wrong" not in told, reading.message


def test_a_variant_says_nothing_of_the_books_numbers(problem):
    other = next((case for case in variants(problem) if case != problem), None)
    assert other is None or wording.statement(other, misprints=True) == other.statement
    assert wording.statement(problem, misprints=True, beside_the_book=False) == problem.statement
