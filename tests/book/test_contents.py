"""No problem is missing. tests/notebooks checks that each stands in its notebook."""

import actuarial_lab as al

# Model problems and exercises in each chapter of the textbook.
TEXTBOOK = {1: (5, 10), 2: (12, 18), 3: (4, 16), 4: (10, 8), 5: (0, 20), 6: (5, 18), 7: (8, 8), 8: (2, 0)}


def numbered(prefix, count):
    return [f"{prefix}{number}" for number in range(1, count + 1)]


def test_the_144_problems_of_the_textbook_and_the_60_of_its_companions():
    textbook = [
        id
        for chapter, (models, exercises) in TEXTBOOK.items()
        for id in numbered(f"mp{chapter}.", models) + numbered(f"ex{chapter}.", exercises)
    ]
    assert len(textbook) == 144
    assert al.problem_ids() == textbook + numbered("or", 57) + numbered("ru", 3)
