import math
import subprocess
import sys

import numpy as np
import pytest

import actuarial_lab as al
from actuarial_lab.problems.text import fill, show, to_html

lifetime = al.Problem(
    id="lifetime",
    title="A constant force",
    statement="The force is $[[mu]]$, so [[lives|newborn]] and [[share]] women, [[men]] men.",
    givens={
        "mu": al.Given(0.02, "Force", 0.01, 0.1, 0.005),
        "lives": al.Given(10_000, "Lives", 1000, 20_000, 1000, whole=True),
        "share": al.Given(0.7, "Women", 0, 1, 0.1, "%"),
        "men": al.Derived("Men", lambda g: 1 - g.share, "%"),
    },
    requires=[(lambda g: g.mu < 1, "A force of [[mu]] is not human.")],
    solve=lambda g: dict(p=math.exp(-10 * g.mu), total=g.lives / g.mu, s="exp(-mu*x)", ages="no", n=g.lives),
    answers={
        "p": al.Answer("Survival", within=(0, 1)),
        "total": al.Answer("Years lived", "years"),
        "s": al.Answer("s(x)", variables={"x": (0, 80)}),
        "ages": al.Answer("Do they age?", choices=("yes", "no")),
        "n": al.Answer("Lives", whole=True),
    },
    mistakes=[al.Mistake("That is linear.", p=lambda g: 1 - 10 * g.mu, s=lambda g: "1 - mu*x")],
    readings=[al.Reading("time is whole years.", p=lambda g: (1 - g.mu) ** 10)],
)


@pytest.mark.parametrize(
    ("name", "typed", "kind"),
    [
        *[("p", typed, "right") for typed in ("0.8187", "81,87 %", "exp(-0.2)", 0.81873, np.array([0.8187]))],
        ("p", "0.98^10", "other reading"),
        ("p", "0.82", "too few digits"),
        ("p", 0.81, "too few digits"),
        ("p", "0.8", "mistake"),
        ("p", "81.87", "slip"),
        ("p", "-0.8187", "slip"),
        ("p", "0.18127", "slip"),
        ("p", "0.8195", "close"),
        ("p", "0.8235", "wrong"),
        ("p", "1", "wrong"),
        *[("p", typed, "unreadable") for typed in ("about", math.nan, 10**400, [1, 2], True, 1j, "mu")],
        *[("p", typed, "not answered") for typed in (None, ..., "  ")],
        ("total", "500,000", "right"),
        ("total", "500 000 years", "right"),
        ("total", "500", "slip"),
        *[("s", typed, "right") for typed in ("e^(-x/50)", "s(x) = 1/exp(μx)", lambda x: math.exp(-x / 50))],
        ("s", "1-0.02x", "mistake"),
        ("s", "0.98^x", "close"),
        ("s", "0.97^x", "wrong"),
        ("s", "ln(x - 40)", "unreadable"),
        ("s", "exp(-t/50)", "unreadable"),
        *[("ages", typed, "right") for typed in ("No", "ні", False)],
        ("ages", "yes", "wrong"),
        ("ages", "perhaps", "unreadable"),
        ("n", "10 000", "right"),
        ("n", 10_001, "wrong"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_verdicts(name, typed, kind):
    part = lifetime.check(**{name: typed}).parts[name]
    assert part.kind == kind
    assert bool(part) == (kind in ("right", "other reading"))
    assert "8187" not in part.message


def test_a_verdict_is_true_only_if_every_part_is_right():
    answers = list(lifetime.answers.values())
    assert lifetime.check(*answers)
    assert lifetime.check(answers[0], **dict(list(lifetime.answers.items())[1:]))
    assert not lifetime.check(*answers[:-1])


def test_a_rounded_right_answer_is_not_blamed_on_a_close_mistake():
    pension = al.problem("ex1.3")
    kinds = [pension.check(typed).parts["payment"].kind for typed in ("487.77", "487.8", "1000*20/41")]
    assert kinds == ["right", "too few digits", "mistake"]


def test_typed_text_stays_text():
    assert "“&lt;”" in lifetime.check("<b>")._repr_html_()


def test_statement_and_derived_givens_follow_the_numbers():
    changed = lifetime.with_givens(mu=0.000_001_5, lives=1, share=1)
    assert changed.statement == r"The force is $1.5 \cdot 10^{-6}$, so 1 newborn and 100% women, 0% men."
    assert lifetime.givens["men"] == 0.3
    assert lifetime.with_givens(share=0.6, men=0.4).givens["men"] == 0.4
    assert changed.answers["s"](x=1e6) == pytest.approx(math.exp(-1.5))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (dict(nu=1), "It has: mu, lives"),
        (dict(mu="high"), "must be a finite number"),
        (dict(mu=math.nan), "must be a finite number"),
        (dict(mu=-1), "cannot be negative"),
        (dict(lives=2.5), "whole number"),
        (dict(lives=10**9), "limited to 2,000,000"),
        (dict(share=70), "Write 0.7"),
        (dict(men=0.5), "follows from the other givens"),
        (dict(mu=2), "A force of 2 is not human"),
        (dict(mu=0), "no solution"),
    ],
)
def test_unusable_givens_are_refused(changes, message):
    with pytest.raises(ValueError, match=message):
        lifetime.with_givens(**changes).check()


def test_misplaced_answers_are_refused():
    for in_order, by_name in [([1] * 6, {}), ([1], {"p": 1}), ([], {"q": 1})]:
        with pytest.raises(ValueError, match="p, total"):
            lifetime.check(*in_order, **by_name)


def test_a_problem_cannot_be_changed():
    with pytest.raises(AttributeError):
        lifetime.givens = {}
    for mapping in (lifetime.givens, lifetime.answers):
        with pytest.raises(TypeError):
            mapping["mu"] = 1


def test_variants_are_the_same_on_every_machine():
    assert tuple(lifetime.variant(7).givens.values()) == (0.085, 10000, 0.3, 0.7)
    assert tuple(lifetime.variant("Студент 01").givens.values()) == (0.06, 11000, 0.9, 0.1)


def test_import_and_checking_load_no_plotting_library():
    script = (
        "import sys, actuarial_lab as al; [al.problem(id) for id in al.problem_ids()]; al.problem('ex1.1').check(1);"
        "print({'matplotlib', 'ipywidgets'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"


def test_every_public_name_loads():
    assert all(callable(getattr(al, name)) for name in al.__all__)


def test_a_number_that_starts_a_line_and_ends_a_sentence_makes_no_list():
    assert (
        to_html(fill("The capital is\n[[u]]. Find the risk.", {"u": 1}, {}))
        == "<p>The capital is 1. Find the risk.</p>\n"
    )


def test_round_off_does_not_decide_a_halfway_digit():
    assert show(math.nextafter(1.394375, 0)) == show(math.nextafter(1.394375, 2))


def test_a_label_that_is_a_question_takes_no_colon():
    verdict = al.problem("or29").check(finite="no", worth=4)
    assert "Is the mean finite? Right." in repr(verdict)
    assert "logarithm: Right." in repr(verdict)


def test_a_chain_of_equalities_may_break_between_its_sides():
    assert r">\(P(X = 1) = a_{k = 1}\)<wbr>\({} = 2\)<" in to_html("$P(X = 1) = a_{k = 1} = 2$")
    assert to_html(f"${' + '.join(['0.25'] * 30)}$").count(r"<wbr>\({} + 0.25") == 2
    assert "<wbr>" not in to_html(r"$i = 5$, $\left|a = b = c\right|$ and $$a = b = c$$")
