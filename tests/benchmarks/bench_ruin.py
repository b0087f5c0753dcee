"""Ultimate ruin at 200 capitals in [0, 50] with loading 0.2, against aggregate's default grid."""

import numpy as np
from scipy import stats

import actuarial_lab as al

from .timing import best_times, report_speedup

CAPITALS = np.linspace(0, 50, 200)
# The claims for us and for aggregate, and the ruin probabilities at capitals 1, 10 and 50.
CASES = {
    "gamma": (
        lambda: stats.gamma(2.5, scale=0.4),
        "0.4 * gamma 2.5",
        [0.6705053598, 0.0744258339, 4.232125795e-6],
    ),
    "Lomax": (lambda: stats.lomax(3, scale=2), "2 * lomax 3", [0.7241095417, 0.3132756428, 0.0246689399]),
}


def compare(name, claims, severity, reference):
    from aggregate import build

    def ours(capitals=CAPITALS):
        return al.CramerLundberg(claims(), loading=0.2).ruin_probability(capitals)

    def theirs(capitals=CAPITALS):
        with np.errstate(divide="ignore"):  # it takes the logarithm of zero on the way
            curve = build(f"agg Ruin 1 claim sev {severity} poisson").pollaczeck_khinchine(0.2)[0]
        return np.interp(capitals, curve.index, curve.to_numpy())

    our_error, their_error = (np.abs(solve([1, 10, 50]) - reference).max() for solve in (ours, theirs))
    assert our_error < 1e-6 and their_error < 1e-2
    print(f"Ruin, {name} claims: error {our_error:.0e}, against {their_error:.0e} for aggregate")
    report_speedup(f"Ruin, {name} claims", *best_times(ours, theirs), "aggregate")


def run():
    for name, case in CASES.items():
        compare(name, *case)
