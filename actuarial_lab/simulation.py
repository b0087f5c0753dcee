"""Monte Carlo simulation in blocks of runs: any executor, one result for a seed, flat memory, and standard errors.

Each block has an independent random stream, spawned from the seed and the block's number by numpy's SeedSequence.
The blocks' means and sums of squares are merged in order by the pairwise update of Chan, Golub and LeVeque, which
extends Welford's algorithm from one value at a time to many.
"""

from __future__ import annotations

import math
import os
import sys
import time
from collections import deque
from collections.abc import Callable, Generator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack, closing
from dataclasses import dataclass
from functools import partial
from statistics import NormalDist
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from .arguments import FloatOrArray, Floats, number, plain

Seed = int | np.random.Generator | np.random.SeedSequence | np.random.RandomState | None
Result = TypeVar("Result")

# The next five fix which random numbers each run gets: a change to one changes what a seed gives.
# Timed on a cheap sample: blocks of 1,000 runs take nearly twice as long, and blocks of 100,000 gain nothing.
RUNS_PER_BLOCK = 10_000
CLAIMS_AT_ONCE = 2**17  # a megabyte, so that the sums are taken while the claims are still in cache
# A block of totals holds about this many claims, but no more than so many totals, so that there is work to share out.
_CLAIMS_PER_BLOCK = 4 * CLAIMS_AT_ONCE
_MAX_TOTALS_PER_BLOCK = 5 * RUNS_PER_BLOCK
_PILOT_RUNS = 64  # enough for the rough size of the mean count

# Blocks are handed out ahead, so that no worker waits, but not all at once, so that memory stays flat.
_BLOCKS_PER_CORE = 4
BLOCKS_IN_FLIGHT = 256  # for an executor whose size is unknown
QUIET_SECONDS = 8.0  # a shorter wait needs no report, and stored notebooks must not get one
_MAX_RUNS = 1e15  # floats count exactly up to 9e15
_MAX_TOTALS = 1e9  # they are all kept, in 8 GB


@dataclass(frozen=True, repr=False, eq=False)
class Estimate:
    """The result of a simulation: a mean, its standard error and the number of runs.

    Parameters
    ----------
    value
        The mean of the simulated outcomes. It is an array if each run gives several numbers.
    standard_error
        The standard deviation of that mean, in the same units. Four times as many runs halve it.
    runs
        The number of independent runs.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> estimate = al.Estimate(0.0917342, standard_error=0.000913, runs=100_000)
    >>> estimate
    0.09173 ± 0.00091 (100,000 runs)
    >>> [round(end, 4) for end in estimate.interval(0.95)]
    [0.0899, 0.0935]
    """

    value: FloatOrArray
    standard_error: FloatOrArray
    runs: int

    def interval(self, confidence: float = 0.95) -> tuple[FloatOrArray, FloatOrArray]:
        """The two ends of the confidence interval, by the normal approximation.

        It is too narrow for an event that happened in only a few runs.

        Parameters
        ----------
        confidence
            The confidence level: 0.95 means 95%.
        """
        confidence = number("confidence", confidence, above=0, below=1)
        margin = -NormalDist().inv_cdf((1 - confidence) / 2) * self.standard_error
        return self.value - margin, self.value + margin

    def __float__(self) -> float:
        return float(self.value)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Estimate)
            and self.runs == other.runs
            and np.array_equal(self.value, other.value)
            and np.array_equal(self.standard_error, other.standard_error)
        )

    def __repr__(self) -> str:
        text = ", ".join(map(_rounded, np.ravel(self.value), np.ravel(self.standard_error)))
        return f"{f'[{text}]' if np.ndim(self.value) else text} ({self.runs:,} runs)"


def _rounded(value: float, error: float) -> str:
    """The error to two digits, and the value to the same place."""
    # An error under 1e-12 of the value is only the rounding of a constant outcome, and shows as 0.
    if not 1e-12 * abs(value) < error < math.inf:
        return f"{value:.6g} ± {0 if error < math.inf else error:g}"
    place = int(f"{error:.1e}".split("e")[1]) - 1
    size = max(abs(value), error)
    if size < 1e-4:  # where Python's own format turns to powers of ten
        power = math.floor(math.log10(size))
        return f"({_rounded(value / 10.0**power, error / 10.0**power)})e{power:03d}"
    return " ± ".join(f"{round(x, -place) + 0.0:,.{max(-place, 0)}f}" for x in (value, error))


def monte_carlo(
    sample: Callable[[int, np.random.Generator], ArrayLike],
    runs: int = 100_000,
    *,
    random_state: Seed = None,
    executor: Executor | None = None,
    block: int = RUNS_PER_BLOCK,
) -> Estimate:
    """Estimate a mean or a probability by simulation. The result is an Estimate, with its standard error.

    Parameters
    ----------
    sample
        A function sample(size, rng) that simulates `size` runs with the numpy generator `rng`. It
        returns one outcome for each run, or one row of outcomes. The mean of True and False is a
        probability.
    runs
        The number of independent runs.
    random_state
        The seed: a whole number, or a numpy generator. The same seed gives the same result, and
        None gives a new one each time.
    executor
        A concurrent.futures executor that does the work. None uses every core of this computer. To
        go to other processes, `sample` must be defined in a module.
    block
        The most runs that one call of `sample` is asked for.

    Examples
    --------
    >>> import actuarial_lab as al
    >>> def two_sixes(size, rng):
    ...     return rng.integers(1, 7, (size, 2)).sum(axis=1) == 12
    >>> estimate = al.monte_carlo(two_sixes, runs=100_000, random_state=1)
    >>> abs(estimate.value - 1 / 36) < 3 * estimate.standard_error
    True
    """
    return scaled_mean(1.0, sample, runs, random_state, executor, block)


def scaled_mean(
    scale: float,
    sample: Callable[[int, np.random.Generator], ArrayLike],
    runs: int,
    random_state: Seed,
    executor: Executor | None,
    block: int,
) -> Estimate:
    """`monte_carlo` for outcomes that lack the factor `scale`, which may be so small that their squares would be 0."""
    number("runs", runs, at_least=2, whole=True)
    done = 0
    mean: FloatOrArray = 0.0
    squares: FloatOrArray = 0.0

    def so_far() -> Estimate:
        return Estimate(plain(scale * mean), plain(scale * np.sqrt(squares / (done - 1) / done)), done)

    blocks = run_blocks(partial(_summary, sample), runs, random_state, executor, block)
    try:
        with closing(blocks):
            for size, block_mean, block_squares in blocks:
                # Squares are kept about the mean: raw sums would cancel when the spread is small.
                shift, share = block_mean - mean, size / (done + size)
                squares = squares + block_squares + shift**2 * done * share
                mean, done = mean + shift * share, done + size
    except KeyboardInterrupt as interruption:
        if done > 1:
            interruption.add_note(f"The estimate so far: {so_far()}")
        raise
    return so_far()


def _summary(
    sample: Callable[[int, np.random.Generator], ArrayLike], size: int, rng: np.random.Generator
) -> tuple[int, Floats, Floats]:
    """One block's size, mean, and sum of squared deviations from that mean."""
    outcomes = np.asarray(sample(size, rng), dtype=np.float64)
    if outcomes.shape[:1] != (size,):
        raise ValueError(f"sample must return one outcome per run: asked for {size}, got shape {outcomes.shape}")
    if not np.isfinite(outcomes).all():
        raise ValueError("sample returned an outcome that is infinite or not a number")
    mean = outcomes.mean(axis=0)
    return size, mean, np.square(outcomes - mean).sum(axis=0)


def run_blocks(
    task: Callable[[int, np.random.Generator], Result],
    runs: int,
    random_state: Seed = None,
    executor: Executor | None = None,
    block: int = RUNS_PER_BLOCK,
) -> Generator[Result, None, None]:
    """Yield `task(size, rng)` for each block of the runs, in order.

    A block's random stream depends only on the seed and its place, so workers cannot change the result.
    """
    runs = int(number("runs", runs, at_least=0, at_most=_MAX_RUNS, whole=True))
    block = int(number("block", block, at_least=1, whole=True))
    if executor is not None and not isinstance(executor, Executor):
        raise TypeError(
            f"executor must be a concurrent.futures.Executor (for Dask, client.get_executor()), got {executor!r:.60}"
        )
    job = partial(_run_block, task, _entropy(random_state), runs, block)
    count = -(-runs // block)
    if executor is None and count <= 1:
        yield from map(job, range(count))
        return
    with ExitStack() as cleanup:
        in_flight = BLOCKS_IN_FLIGHT
        if executor is None:
            cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
            executor, in_flight = cleanup.enter_context(ThreadPoolExecutor(cores)), _BLOCKS_PER_CORE * cores
        progress = cleanup.enter_context(closing(_Progress(runs)))
        pending: deque[Future[Result]] = deque()
        cleanup.callback(lambda: [future.cancel() for future in pending])
        for place in range(count):
            while len(pending) < min(in_flight, count - place):
                pending.append(executor.submit(job, place + len(pending)))
            yield pending[0].result()
            pending.popleft()
            progress.show(min((place + 1) * block, runs))


def _run_block(
    task: Callable[[int, np.random.Generator], Result], entropy: list[int], runs: int, block: int, place: int
) -> Result:
    # SFC64 draws 5 to 10% faster than numpy's default, PCG64.
    bits = np.random.SFC64(np.random.SeedSequence(entropy, spawn_key=(place,)))
    return task(min(block, runs - place * block), np.random.Generator(bits))


def generator(random_state: Seed) -> np.random.Generator:
    """The random generator for a seed. A generator is passed through, so that its stream goes on."""
    try:
        return np.random.default_rng(random_state)  # type: ignore[arg-type]
    except (TypeError, ValueError) as error:
        raise type(error)(
            f"random_state must be a whole number from 0 up, a numpy Generator or None, got {random_state!r:.60}"
        ) from None


def _entropy(random_state: Seed) -> list[int]:
    """128 random bits, which is the size of a SeedSequence's pool."""
    return generator(random_state).integers(2**32, size=4).tolist()


class _Progress:
    """One line on standard error, rewritten each second once a run has proved long."""

    def __init__(self, runs: int) -> None:
        self.runs, self.start, self.shown = runs, time.monotonic(), False
        self.due = self.start + QUIET_SECONDS

    def show(self, done: int) -> None:
        now = time.monotonic()
        left = (now - self.start) * (self.runs - done) / done
        finished = done == self.runs
        if (self.shown and finished) or (now >= self.due and (self.shown or left > QUIET_SECONDS)):
            line = f"Simulated {done:,} of {self.runs:,} runs" + ("" if finished else f", about {left:,.0f} s left")
            print(f"\r{line:<79}", end="", file=sys.stderr, flush=True)
            self.shown, self.due = True, now + 1

    def close(self) -> None:
        if self.shown:
            print(file=sys.stderr)


def compound_sums(
    counts: Any, claims: Any, size: int, random_state: Seed = None, executor: Executor | None = None
) -> Floats:
    """`size` totals, each of a random number of claims. Both laws need `rvs(size=, random_state=)`."""
    size = int(number("size", size, at_least=0, at_most=_MAX_TOTALS, whole=True))
    # A pilot run with a seed of its own sizes the blocks, so that each holds about the same number of claims.
    typical = np.mean(counts.rvs(size=_PILOT_RUNS, random_state=np.random.default_rng(0)))
    block = int(np.clip(_CLAIMS_PER_BLOCK / (typical + 1), 1, _MAX_TOTALS_PER_BLOCK))
    totals = np.empty(size)
    with closing(run_blocks(partial(_sums, counts, claims), size, random_state, executor, block)) as blocks:
        for place, sums in enumerate(blocks):
            totals[place * block : (place + 1) * block] = sums
    return totals


def _sums(counts: Any, claims: Any, size: int, rng: np.random.Generator) -> Floats:
    """One block of totals. Its claims are drawn as one long sequence, in pieces, and added up by segments."""
    drawn = np.asarray(counts.rvs(size=size, random_state=rng))
    if (drawn < 0).any() or (drawn.dtype.kind == "f" and (drawn != np.floor(drawn)).any()):
        raise ValueError("counts must be whole numbers from 0 up")
    # reduceat cannot express an empty sum, so years without claims are left out.
    with_claims = np.flatnonzero(drawn)
    edges = np.concatenate([[0], np.cumsum(drawn[with_claims], dtype=np.int64)])
    sums = np.zeros(with_claims.size)
    for start in range(0, edges[-1], CLAIMS_AT_ONCE):
        stop = min(start + CLAIMS_AT_ONCE, edges[-1])
        amounts = np.asarray(claims.rvs(size=int(stop - start), random_state=rng), dtype=np.float64)
        years = slice(np.searchsorted(edges, start, side="right") - 1, np.searchsorted(edges, stop))
        sums[years] += np.add.reduceat(amounts, np.maximum(edges[years] - start, 0))
    totals = np.zeros(size)
    totals[with_claims] = sums
    return totals
