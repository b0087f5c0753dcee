"""Timing shared by the benchmarks: contenders take turns, so that a busy machine slows them alike."""

import time


def best_times(*contenders, rounds=15):
    """The least time in seconds that each function took."""
    best = [float("inf")] * len(contenders)
    for _ in range(rounds):
        for place, contender in enumerate(contenders):
            start = time.perf_counter()
            contender()
            best[place] = min(best[place], time.perf_counter() - start)
    return best


def report_speedup(name, ours, theirs, peer):
    ratio = f"{theirs / ours:.1f} times faster" if ours <= theirs else f"{ours / theirs:.1f} times slower"
    print(f"{name}: {ours * 1e3:.3g} ms against {theirs * 1e3:.4g} ms for {peer}: {ratio}")
