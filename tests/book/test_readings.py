"""What is fair only for the book's wording loses at other numbers, where our own statement decides."""

from actuarial_lab.problems import wording
from actuarial_lab.problems.answers import BookReading, ByHand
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
            for case in variants(problem) if reading.otherwise else ():
                key = key_of(case.internal)
                if case != problem and any(key.others("misreadings", part) for part in reading.parts):
                    assert {"mistake"} <= set(kinds(case, answers(case)).values()) <= {"mistake", "right"}


def test_a_variant_says_nothing_of_the_books_numbers(problem):
    other = next((case for case in variants(problem) if case != problem), None)
    assert other is None or wording.statement(other, misprints=True) == other.statement
    assert wording.statement(problem, misprints=True, beside_the_book=False) == problem.statement
