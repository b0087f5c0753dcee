"""No problem of the books is missing. tests/notebooks checks that each stands in its notebook."""

import actuarial_lab as al

from . import TEXTBOOK_IDS, numbered


def test_the_144_problems_of_the_textbook_and_the_60_of_its_companions():
    books, ids = TEXTBOOK_IDS + numbered("or", 57) + numbered("ru", 3), al.problem_ids()
    assert len(TEXTBOOK_IDS) == 144
    assert [id for id in ids if id in books] == books
    assert len(set(ids)) == len(ids)
