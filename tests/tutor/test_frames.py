"""What an explorer does, with no widget."""

import actuarial_lab as al
from actuarial_lab.problems.problem import repeated
from actuarial_lab.tutor.frames import function_exploration, problem_exploration

MP1_1 = al.problem("mp1.1")


def test_a_position_with_no_solution_gives_a_sentence_and_keeps_the_last_frame():
    exploration = problem_exploration(MP1_1)
    first = exploration.numbers, exploration.image
    exploration.move({"divisor": 50})
    assert "at least doubles" in exploration.sentence and (exploration.numbers, exploration.image) == first
    exploration.move({"divisor": 200})
    assert not exploration.sentence and exploration.numbers != first[0] and exploration.image != first[1]
    exploration.reset()
    assert (exploration.numbers, exploration.image) == first


def test_sliders_start_at_the_problems_own_numbers():
    slider = problem_exploration(al.problem("ex1.1").with_givens(i1=0.333)).sliders["i1"]
    assert slider.start == 0.333 and ("33.3%", 0.333) in slider.stops


def test_a_problem_with_no_picture_gets_its_answer_against_a_given():
    picture = problem_exploration(repeated(MP1_1, "bare", picture=None)).first.picture
    assert repr(picture) == "<Picture: Second deposit X against Divisor in δ(t)>"


def test_a_bug_at_one_position_is_called_a_bug():
    def solve(g):
        return MP1_1.definition.solve(g) | {"unused": int("one") if g.divisor == 200 else 0}

    exploration = problem_exploration(repeated(MP1_1, "mine", solve=solve))
    exploration.move({"divisor": 200})
    assert "has a bug" in exploration.sentence and "test_frames.py, line" in exploration.sentence


def test_a_function_that_fails_at_one_position_gives_a_sentence():
    def draw(n):
        return al.Picture("x", "y").line([0, 1], [0, 1 / n]).report("Slope", 1 / n)

    exploration = function_exploration(draw, {"n": al.Given(2, "n", 0, 4, 1)}, on_release=False)
    assert exploration.numbers == [("Slope", "0.5")]
    exploration.move({"n": 0})
    assert exploration.sentence.startswith("This cannot be drawn (ZeroDivisionError")


def test_the_description_is_that_of_the_frame_shown():
    def draw(n):
        return al.Picture("x", "y").line([0, 1], [0, 1 / n])

    exploration = function_exploration(draw, {"n": al.Given(2, "n", -2, 4, 1)}, on_release=False)
    for n, goes in [(3, "rises"), (-1, "falls"), (0, "falls")]:
        exploration.move({"n": n})
        assert exploration.description == f"y against x. The curve {goes}."
    exploration.reset()
    assert exploration.description.endswith("rises.")


def test_an_axis_makes_room_for_the_steps_that_the_slider_has_left():
    def draw(n):
        return al.Picture("x", "y").line([0, n], [0, 1])

    images = set()
    for last in (12, 40):
        exploration = function_exploration(draw, {"n": al.Given(10, "n", 1, last, 1)}, on_release=False)
        exploration.move({"n": 11})
        images.add(exploration.image)
    assert len(images) == 2
    slider = exploration.sliders["n"]
    assert [slider.steps_left(10, now) for now in (11, 20, 7, 10, 10.5)] == [29, 2, 2, 0, 0]
