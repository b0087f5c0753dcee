"""Chapter 8 with the chi-square table."""

from .chapter6 import chi_square_tails


def mp8_2(g):
    n, x = 16 * g.fires / 9, 4 / 3 * (g.reserve / g.mean_loss + g.fires / 3)
    for tail in chi_square_tails(n, x):
        yield {"ruin": tail}
        yield {"ruin": round(tail, 4)}
