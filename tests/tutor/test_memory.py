"""What a card keeps over a restart. A second `card` stands for the same cell in another kernel."""

import errno
import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path
from unittest.mock import Mock

import numpy as np
import pytest

import actuarial_lab as al
from actuarial_lab.plots.painter import Painter
from actuarial_lab.problems.givens import drawn
from actuarial_lab.problems.problem import at, repeated
from actuarial_lab.tutor import progress
from actuarial_lab.tutor.attempt import Action, Attempt
from actuarial_lab.tutor.memory import at_numbers, numbers_of
from tests.files.locks import open_in_excel

SAMPLE = Path(__file__).parent / "samples" / "card-1.json"
EX1_1 = al.problem("ex1.1")
OWN = al.Problem(
    id="own",
    title="A sum",
    statement="Add [[a]] and [[b]].",
    givens={"a": al.Given(2, "A", 1, 900, 1), "b": al.Given(0.5, "B", 0.1, 90, 0.1)},
    solve=lambda g: {"sum": g.a + g.b, "product": g.a * g.b, "larger": "a" if g.a > g.b else "b"},
    answers={
        "sum": al.Answer("Sum"),
        "product": al.Answer("Product"),
        "larger": al.Answer("Larger", choices=("a", "b")),
    },
    hints=["One.", "Two."],
    steps=["It is [[sum]]."],
)


@pytest.fixture
def file(folder):
    return folder / ".actuarial-lab" / "cards" / "card-ex1.1.json"


@pytest.fixture(autouse=True)
def paint(monkeypatch):
    monkeypatch.setattr(Painter, "jpeg", Mock(return_value=b""))
    return Painter.jpeg


def card(problem=EX1_1, **options):
    return Attempt(problem, remembered=True, **options)


def work(attempt, *actions, **typed):
    for part, text in typed.items():
        attempt.type(part, text)
    for action in actions:
        attempt.press(action)
    return attempt


def shown(attempt):
    return attempt.statement, attempt.typed, attempt.verdicts, attempt.hints, attempt.steps, attempt.offered


def put(file, content):
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_bytes(content)


def test_version_1_opens_whole(file):
    put(file, SAMPLE.read_bytes())
    attempt = card()
    assert attempt.problem == EX1_1.with_givens(i1=0.08, years1=3, i2=0.05, years2=4, payment=2000)
    assert attempt.verdicts["price"] and len(attempt.hints) == 1 and not attempt.notices
    assert progress.solved() == {} and not attempt.is_solved
    work(attempt, Action.HINT)
    assert json.loads(file.read_bytes()) == json.loads(SAMPLE.read_bytes()) | {"hints": 2, "version": 2, "walk": None}


def test_version_2_opens_and_is_written_the_same(file):
    put(file, content := SAMPLE.with_name("card-2.json").read_bytes())
    attempt = card()
    assert attempt.walk.label.startswith("Step 3") and attempt.walk.verdict.kind == "wrong" and not attempt.notices
    work(attempt, Action.HINT)
    assert json.loads(file.read_bytes()) == json.loads(content) | {"hints": 1}


def test_a_card_comes_back_as_it_was_after_each_change():
    attempt = card(OWN)
    for actions, typed in [
        ([], {"sum": "2,5"}),
        ([Action.CHECK], {"larger": "b"}),
        ([Action.HINT], {"product": "<b>1"}),
        ([Action.NEW_NUMBERS], {}),
        ([Action.CHECK, Action.STEPS], {"sum": "7"}),
        ([Action.STEPS], {}),
        ([Action.FIRST_NUMBERS], {}),
    ]:
        work(attempt, *actions, **typed)
        assert shown(card(OWN)) == shown(attempt)
    assert shown(attempt) == shown(Attempt(OWN))


def test_showing_writes_nothing_and_neither_does_a_card_that_is_not_remembered(folder):
    work(card(), price="").recall()
    work(Attempt(EX1_1), Action.HINT, price="1")
    assert list(folder.iterdir()) == []


def test_the_same_text_again_keeps_its_verdict():
    assert work(work(card(), Action.CHECK, price="6406.33"), price="6406.33").verdicts["price"]


def test_the_numbers_of_every_problem_come_back_exactly():
    for problem in map(al.problem, al.problem_ids()):
        givens = problem.definition.givens
        for seed in range(5):
            try:
                variant = at(problem, {name: drawn(givens[name], f"{seed}{name}") for name in problem.internal.numbers})
            except al.NoSolution:
                continue
            again = at_numbers(problem, json.loads(json.dumps(numbers_of(variant))))
            assert repr(again.givens) == repr(variant.givens), problem.id


def test_a_teachers_givens_may_be_any_objects():
    odd = {
        "share": al.Given(Fraction(1, 2), "Share", choices=[Fraction(1, n) for n in range(2, 200)]),
        "pair": al.Given((1, 2), "Pair", choices=[(1, n) for n in range(2, 200)]),
        "count": al.Given(np.int64(1), "Count", choices=list(np.arange(200))),
        "weights": al.Given(np.ones(3), "Weights"),
        "limit": al.Given(np.inf, "Limit"),
        "rule": al.Given(abs, "Rule"),
    }
    problem = repeated(OWN, "own", givens={**OWN.definition.givens, **odd})
    attempt = work(card(problem), Action.NEW_NUMBERS, Action.CHECK, Action.STEPS)
    again = card(problem)
    assert repr(again.problem.givens) == repr(attempt.problem.givens) != repr(problem.givens)
    assert shown(again) == shown(attempt) and not again.notices + attempt.notices


def test_each_card_has_a_file_of_its_own_on_every_system(file):
    problems = [OWN, OWN.variant(3), OWN.with_givens(a=1000), *(repeated(OWN, id) for id in ("OWN", "con", "own."))]
    for number, problem in enumerate(problems):
        work(card(problem), sum=str(number))
    assert [(card(each).problem, card(each).typed["sum"]) for each in problems] == list(
        zip(problems, "012345", strict=True)
    )
    names = {path.name.lower() for path in file.parent.glob("*.json")}
    assert len(names) == len(problems) and "con.json" not in names


def test_a_verdict_is_judged_again_by_the_corrected_problem():
    wrong_key = repeated(EX1_1, "ex1.1", solve=lambda g: {"price": 1}, mistakes=())
    assert not work(card(wrong_key), Action.CHECK, price="6406.33").verdicts["price"]
    assert card().verdicts["price"] and progress.solved() == {}


def test_what_fits_a_changed_problem_is_kept():
    attempt = work(card(OWN), Action.NEW_NUMBERS, Action.HINT, Action.HINT, Action.STEPS)
    work(attempt, Action.CHECK, sum=str(attempt.problem.answers["sum"]), product="3", larger="a")
    changed = repeated(
        OWN,
        "own",
        givens={**OWN.definition.givens, "c": al.Given(7, "C", 1, 9, 1)},
        solve=lambda g: {"sum": g.a + g.b, "larger": "first", "third": g.c},
        answers={"sum": al.Answer("Sum"), "larger": al.Answer("L", choices=("first",)), "third": al.Answer("C")},
        hints=["Only one."],
    )
    again = card(changed)
    assert again.problem.givens == {**attempt.problem.givens, "c": 7} and again.steps and not again.notices
    assert again.typed == {"sum": attempt.typed["sum"], "larger": "", "third": ""}
    assert again.verdicts["sum"] and "third" not in again.verdicts and again.hints == ["Only one."]
    assert "does not count" in work(again, Action.CHECK, larger="first", third="7").standing


@pytest.mark.parametrize(
    ("first", "change"),
    [
        ([], dict(numbers={"a": 3})),
        ([Action.NEW_NUMBERS], dict(givens={**OWN.definition.givens, "a": al.Given(1000, "A", 1000, 1001, 1)})),
        ([Action.NEW_NUMBERS], dict(requires=[(lambda g: (g.a, g.b) == (2, 0.5), "No.")])),
    ],
)
def test_where_the_numbers_had_to_change_only_the_text_is_kept(first, change):
    attempt = work(work(card(OWN), *first), Action.CHECK, Action.STEPS, sum="5")
    again = card(repeated(OWN, "own", **change))
    assert again.problem != attempt.problem and again.problem.answers
    assert (again.typed["sum"], again.verdicts, again.steps) == ("5", {}, "")
    assert again.notices == ["The numbers of this problem have changed since you typed your answer."]


def test_seen_steps_stay_seen_after_a_restart_and_in_another_kernel():
    stale, staler = card(), card()
    work(card(), Action.STEPS, Action.STEPS, Action.NEW_NUMBERS)
    work(staler, price="1")
    for attempt in (stale, card(), card(solutions=False)):
        assert "does not count" in work(attempt, Action.CHECK, price="6406.33").standing
    assert progress.solved() == {}


def test_new_numbers_avoid_those_whose_steps_were_seen(monkeypatch):
    monkeypatch.setattr("secrets.token_hex", Mock(side_effect=["one", "one", "two"]))
    work(card(), Action.NEW_NUMBERS, Action.STEPS, Action.FIRST_NUMBERS)
    assert work(card(), Action.NEW_NUMBERS).problem == EX1_1.variant("two")


def test_a_worksheet_neither_shows_nor_closes_the_steps_of_another_card():
    work(card(), Action.STEPS)
    worksheet = work(card(solutions=False), price="1")
    worksheet.recall()
    assert not worksheet.steps and not worksheet.exploration
    assert card().steps and card().typed == {"price": "1"}


def test_recalled_steps_paint_their_picture_only_when_it_is_asked_for(paint):
    work(card(), Action.STEPS)
    paint.reset_mock()
    attempt = card()
    assert attempt.steps and not paint.called
    exploration = attempt.exploration
    attempt.recall()
    assert exploration is attempt.exploration and paint.call_count == 1


def test_a_stale_kernel_keeps_the_parts_that_it_did_not_touch():
    one, other = card(OWN), card(OWN)
    work(one, Action.CHECK, Action.HINT, sum="2.5", larger="b")
    work(work(other, product="1", larger="a"), product="1.0")
    one.recall()
    assert one.typed == {"sum": "2.5", "product": "1.0", "larger": "a"}
    assert list(one.verdicts) == ["sum"] and one.hints == ["One."]
    work(other, Action.CHECK)
    assert all(card(OWN).verdicts[part] for part in one.typed)


def test_at_different_numbers_the_later_change_wins_whole():
    one, other = card(OWN), card(OWN)
    work(work(one, Action.NEW_NUMBERS), sum="1")
    work(other, product="2")
    assert shown(card(OWN)) == shown(other)


def test_kernels_and_threads_at_once_lose_nothing():
    script = (
        "import actuarial_lab as al; from actuarial_lab.tutor.attempt import Attempt;"
        "p = al.Problem(id='own', title='', statement='', givens={}, solve=dict, answers={'sum': al.Answer('S')});"
        "a = Attempt(p, remembered=True); print(flush=True); input(); [a.type('sum', str(n)) for n in range(30)]"
    )
    cards = [(card(OWN), "product"), (card(), "price")]
    with subprocess.Popen([sys.executable, "-c", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as kernel:
        kernel.stdout.readline()
        with ThreadPoolExecutor() as threads:
            for attempt, part in cards:
                threads.submit(lambda attempt, part: [attempt.type(part, str(n)) for n in range(30)], attempt, part)
            kernel.communicate(b"\n")
    assert (card(OWN).typed, card().typed) == ({"sum": "29", "product": "29", "larger": ""}, {"price": "29"})


def test_a_crash_in_mid_write_leaves_the_earlier_work(monkeypatch):
    attempt = work(card(), price="1")

    def crash(descriptor):
        os.ftruncate(descriptor, 18)
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(os, "fsync", crash)
        attempt.type("price", "12")
    assert card().typed == {"price": "1"}


def test_a_long_paste_and_half_a_character_are_kept_within_bounds(file):
    work(card(), Action.CHECK, price="\ud83d" + "1" * 10**6)
    again = card()
    assert file.stat().st_size < 2000 and again.typed["price"].encode().startswith(b"?111")
    assert "longer than" in again.verdicts["price"].message


def changed_sample(**changes):
    return json.dumps(json.loads(SAMPLE.read_bytes()) | changes).encode()


DAMAGED = {
    "empty": b"",
    "cut": SAMPLE.read_bytes()[:200],
    "binary": b"\xff\x00\x81",
    "deep": b"[" * 10**5,
    "list": b"[]",
    "format": changed_sample(format="other"),
    "typed": changed_sample(typed={"price": 5}),
    "seen": changed_sample(steps_seen=[1]),
}


@pytest.mark.parametrize("kind", DAMAGED)
def test_a_damaged_file_is_reported_once_and_kept(file, kind):
    for times in (1, 2):
        put(file, DAMAGED[kind])
        attempt = card()
        assert "damaged" in attempt.notices[0] and file.read_bytes() == DAMAGED[kind]
        assert work(attempt, Action.CHECK, price="6406.33").verdicts["price"] and not attempt.notices
        assert [path.read_bytes() for path in file.parent.glob("damaged-*")] == [DAMAGED[kind]] * times
        assert shown(card()) == shown(attempt)


def test_a_later_releases_file_is_reported_once_and_left_alone(file):
    put(file, content := b'{"format": "actuarial-lab card", "version": 3}')
    attempt = card()
    assert "later release" in attempt.notices[0]
    assert work(attempt, Action.CHECK, price="6406.33").is_solved and not attempt.notices
    assert file.read_bytes() == content


@pytest.mark.parametrize("trouble", ["full", "locked", "unreadable"])
def test_a_disk_that_refuses_is_reported_once_and_gets_the_work_later(file, monkeypatch, trouble):
    attempt = work(card(), price="1")
    before = file.read_bytes()
    with monkeypatch.context() if trouble == "full" else open_in_excel(file, readable=trouble == "locked") as patch:
        if patch:
            patch.setattr(os, "fsync", Mock(side_effect=OSError(errno.ENOSPC, "No space left on device")))
        (notice,) = work(work(attempt, price="12"), price="123").notices
        assert "may forget" in notice and not work(attempt, Action.CHECK).notices
        attempt.recall()
    assert attempt.typed == {"price": "123"} and file.read_bytes() == before
    work(attempt, Action.HINT)
    assert shown(card()) == shown(attempt)
