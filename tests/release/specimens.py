"""One object of every class that a user can hold, made through the public names alone."""

import json
from functools import cache
from unittest import mock

import numpy as np
from scipy import stats

import actuarial_lab as al

PAPER = json.dumps({"version": 1, "homework": "abcd", "student": "Student 01", "file": "Student-01", "problems": {}})


@cache
def constructed():
    """An instance of each public class, by its name."""
    table, size = al.standard_ultimate_table(), stats.expon()
    income = al.Stream(size, intensities=3)
    classical = al.CramerLundberg(size)
    objects = [
        al.Answer("Sum"),
        al.Compound(stats.poisson(2), size),
        al.ConstantForce(0.02),
        al.Contract.annuity(),
        classical,
        al.CustomForce(lambda x: 0.02, limit=100),
        al.CustomSurvival(lambda x: 1 - x / 100, limit=100),
        al.DeMoivre(100),
        al.Derived("Rest", lambda g: 1 - g.p),
        al.Discrete([1, 2]),
        al.DiscreteTimeRisk({0: 0.5, 2: 0.5}, premium=1),
        al.Estimate(1.0, 0.1, 100),
        al.Fund(income, low=2.7, high=3.3, thresholds=(0, 5)),
        al.Given(1, "One"),
        al.Gompertz(0.0001, 0.1),
        al.Homework(PAPER),
        al.JointLife(table, table),
        al.LastSurvivor(table, table),
        table,
        al.Makeham(0.001, 0.0001, 0.1),
        al.Misprint("Page 1", "2", "3"),
        al.Mistake("Not so."),
        al.MixedPoisson(size),
        al.Mixture([size, stats.uniform()], [0.5, 0.5]),
        al.ModulatedRisk(size, loading=0.2),
        al.NoSolution("None."),
        al.Payment(size),
        al.PhaseType([1], [[-1]]),
        al.Picture("x", "y"),
        al.Portfolio([(4, {0: 0.9, 1: 0.1})]),
        al.problem("ex1.1"),
        al.Reading("you read it so."),
        al.SelectTable({60: [0.001]}, table),
        al.SemiMarkovCapital(jump=lambda u, z: np.where(z < 0.5, -1, 1), wait=lambda u, z: z),
        income,
        classical.paths(1, 1, random_state=1)[0],
        al.SurplusProcess(size, 2),
        al.Weibull(0.0001, 2),
    ]
    return {type(each).__name__: each for each in objects} | {"Lifetime": table.after(1)}


@cache
def returned():
    """What functions and methods give back, under a name of our own: their classes' names are not public."""
    of = constructed()
    problems = map(al.problem, al.problem_ids())
    formulas = (p.answers[name] for p in problems for name, answer in p.definition.answers.items() if answer.variables)
    verdict = of["Problem"].check()
    with mock.patch("sys.stdout"):
        form = al.upload("claim amounts")
    return {
        "Definition": of["Problem"].definition,
        "Verdict": verdict,
        "PartVerdict": next(iter(verdict.parts.values())),
        "Formula": next(formulas),
        "Upload": form,
        "PresentValue": of["Contract"].present_value(of["LifeTable"], 40, 0.05),
        "Fits": al.fit_amounts([120, 300, 450, 800, 1330, 3500]),
        "ClaimsTariff": al.tariff_method_1(contracts=3000, probability=0.04, mean_sum=140, mean_payment=50),
        "TrendTariff": al.tariff_method_2(sums_insured=[20, 22, 25, 26, 30], payments=[2, 3, 3, 4, 5]),
        "Duration": of["ModulatedRisk"].ruin_time(1),
        "RuinSample": of["ModulatedRisk"].simulate(1, 1, runs=100, random_state=1),
        "RuinApproximation": of["ModulatedRisk"].approximation(),
        "FundApproximation": of["Fund"].approximation(),
        "FundHistory": of["Fund"].simulate(1000, random_state=1),
    }
