"""The XML is read here by the rules of Moodle's importer, as far as its source shows them."""

import html
import re
from xml.etree import ElementTree

import pytest
from scipy import special

import actuarial_lab as al
from tests.homework.course import OWN, run

GAP = re.compile(r"\{(\d+):(NUMERICAL|MULTICHOICE):(.*?)(?<!\\)\}")
ALTERNATIVE = re.compile(r"(=|%0%)(.+?)(?<!\\)#(.*)")


def export(folder, *words):
    printed = run("export", *words, *OWN, "--out", folder / "quiz.xml")
    return printed, list(ElementTree.parse(folder / "quiz.xml").getroot())


def untagged(text):
    return re.sub("</?span[^>]*>", "", text)


def parts(question):
    """For each answer box, its alternatives in order: whether it earns the mark, its value, tolerance and feedback."""
    if question.get("type") == "numerical":
        fields = ("text", "tolerance", "feedback/text")
        return [[(each.get("fraction") == "100", *map(each.findtext, fields)) for each in question.iter("answer")]]
    boxes = []
    for _, kind, body in GAP.findall(question.findtext("questiontext/text")):
        boxes.append([])
        for alternative in body.split("~"):
            sign, value, feedback = ALTERNATIVE.fullmatch(alternative).groups()
            value, _, tolerance = value.partition(":") if kind == "NUMERICAL" else (value, "", None)
            feedback = html.unescape(feedback).replace(r"\}", "}").replace(r"\#", "#")
            boxes[-1].append((sign == "=", value, tolerance, feedback))
    return boxes


def respond(alternatives, response):
    for right, value, tolerance, feedback in alternatives:
        if value in ("*", response) or (tolerance and abs(float(value) - response) <= float(tolerance)):
            return right, untagged(feedback)
    raise AssertionError(f"nothing matches {response}")


def numbers(question, pattern):
    found = re.search(pattern, untagged(question.findtext("questiontext/text")))
    return [float(group.replace(",", "")) for group in found.groups()]


def test_numerical_questions_have_tolerances_and_name_the_mistake(tmp_path):
    _, (category, *questions) = export(tmp_path, "deposit=3", "--variants", "12")
    assert category.findtext("category/text") == "$course$/top/actuarial-lab/deposit A deposit grows"
    assert len({question.findtext("questiontext/text") for question in questions}) == 12
    for question in questions:
        amount, years, percent = numbers(question, r"does (\S+) UAH grow to in (\d+) years at \\\(i = ([\d.]+)")
        (box,), i = parts(question), percent / 100
        balance = amount * (1 + i) ** years
        assert [respond(box, balance * k)[0] for k in (0.9994, 0.9996, 1.0004, 1.0006)] == [False, True, True, False]
        assert respond(box, amount / (1 - i) ** years)[0]
        right, feedback = respond(box, amount * (1 + i * years))
        assert not right and feedback.startswith(r"That is simple interest: \(1 + in\)")
        assert question.findtext("defaultgrade") == "3" and "factor" in question.findtext("generalfeedback/text")


def test_several_parts_make_a_cloze_question_without_the_formula(tmp_path):
    printed, (category, *questions) = export(tmp_path, "claims", "--variants", "8")
    assert "claims: the part cost left out, as Moodle cannot judge a formula." in printed
    assert category.findtext("category/text").endswith("/claims Claims // policies")
    for question in questions:
        n, size = numbers(question, r"One policy in (\d+) has a claim of (\S+) UAH")
        assert "&lt; 1" in question.findtext("questiontext/text")
        q, profit, rare = parts(question)
        assert respond(q, 1 / n)[0] and respond(profit, -size / n)[0]
        assert respond(q, 1 / (n - 1)) == (False, r"Those are the odds, \(\frac{q}{1 - q}\) #2 ~.")
        assert "Give a fraction" in respond(q, 100 / n)[1] and "sign" in respond(profit, size / n)[1]
        assert [respond(rare, word)[0] for word in ("yes", "no")] == [n > 7, n <= 7]


def test_every_problem_is_exported_with_a_box_for_each_part_or_named_as_left_out(tmp_path):
    printed, questions = export(tmp_path, *al.problem_ids(), "--variants", "1")
    boxes = {q.findtext("name/text").split()[0]: parts(q) for q in questions if q.get("type") != "category"}
    for id in al.problem_ids():
        formulas = [bool(answer.variables) for answer in al.problem(id).definition.answers.values()]
        assert len(boxes.get(id, [])) == formulas.count(False), id
        assert (f"\n{id}: " in printed) == any(formulas), id
        assert all(any(right for right, *_ in box) for box in boxes.get(id, [])), id


def test_a_file_is_replaced_only_when_asked(tmp_path):
    (tmp_path / "quiz.xml").write_text("mine")
    assert "--replace" in run("export", "ex1.1", "--out", tmp_path / "quiz.xml", status=2)
    assert (tmp_path / "quiz.xml").read_text() == "mine"
    assert len(export(tmp_path, "ex1.1", "--replace")[1]) == 31


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["ex1.1", "--variants", "501"], "from 1 to 500"),
        (["ex1.1", "--variants", "0"], "from 1"),
        (["ex2.1"], "formula"),
    ],
)
def test_refusals(tmp_path, words, cause):
    assert cause in run("export", *words, "--out", tmp_path / "quiz.xml", status=2)
    assert not (tmp_path / "quiz.xml").exists()


def test_the_table_is_right_and_a_near_miss_is_close(tmp_path):
    _, (_, *questions) = export(tmp_path, "ex6.12", "--variants", "10")
    for question in questions:
        (box,) = parts(question)
        exact = float(box[0][1])
        from_the_table = round(special.ndtr(round(special.ndtri(exact), 2)), 4)
        assert respond(box, from_the_table)[0] and not respond(box, 1.5 * exact)[0]
    _, (_, question) = export(tmp_path, "deposit", "--variants", "1", "--replace")
    (box,) = parts(question)
    assert [respond(box, k * float(box[0][1]))[1][:5] for k in (1.004, 1.006)] == ["Close", "Not r"]
