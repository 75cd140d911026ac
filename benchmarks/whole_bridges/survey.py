"""Runs many bridges, and counts how they end and which checks they pass."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from multiprocessing import get_context

from .designs import KINDS, kind_and_form
from .trial import (
    LIMITS,
    LOAD_TOLERANCE,
    REACTION_TOLERANCE,
    REVERSED,
    TOTALS_TOLERANCE,
    Trial,
    run_trial,
)

HEADINGS = "", *KINDS, "all"


def trials(seeds: Sequence[int], which: str, processes: int) -> Iterator[Trial]:
    """The trial of each seed, as soon as it is finished."""
    if processes == 1:
        yield from (run_trial(seed, which) for seed in seeds)
        return
    pool = ProcessPoolExecutor(processes, get_context("spawn"))
    try:
        for future in as_completed([pool.submit(run_trial, seed, which) for seed in seeds]):
            yield future.result()
    finally:
        pool.shutdown(cancel_futures=True)


def _by_strength(trial: Trial) -> float:
    changes = trial.changes()
    return max((abs(changes[name]) for name in changes if name != REVERSED), default=0)


_CHECKS: dict[str, tuple[Callable[[Trial], float], float]] = {
    "change with a strength": (_by_strength, LOAD_TOLERANCE),
    "change when reversed": (lambda trial: abs(trial.changes().get(REVERSED, 0)), LOAD_TOLERANCE),
    "error in reactions": (lambda trial: trial.reactions.size, REACTION_TOLERANCE),
    "error in totals": (lambda trial: trial.totals.size, TOTALS_TOLERANCE),
}


def table(done: Sequence[Trial]) -> Iterator[list[str]]:
    """Rows under `HEADINGS`."""
    columns = [[trial for trial in done if kind_and_form(trial.seed)[0] == kind] for kind in KINDS]
    columns.append([*done])
    yield ["bridges", *(str(len(column)) for column in columns)]
    for limit in (*LIMITS, None):
        counts = [sum(trial.ending.limit == limit for trial in column) for column in columns]
        if counts[-1] or limit is None:
            yield [limit or "no physical limit", *map(str, counts)]
    for name, (measure, tolerance) in _CHECKS.items():
        sizes = [[measure(trial) for trial in column] for column in columns]
        yield [f"greatest {name}", *(f"{max(column, default=0):.3%}" for column in sizes)]
        counts = [sum(not size < tolerance for size in column) for column in sizes]
        yield [f"bridges with {tolerance:.1%} or more", *map(str, counts)]
    yield ["CPU s", *(f"{sum(trial.seconds for trial in column):.0f}" for column in columns)]


def verdict(done: Sequence[Trial]) -> str | None:
    """What the population misses, if anything."""
    ended = [trial for trial in done if trial.ending.limit]
    if len(ended) < 0.99 * len(done):
        return "fewer than 99% of the bridges ended at a physical limit"
    faulty = sorted(trial.seed for trial in ended if trial.faults())
    return f"the bridges of the seeds {faulty} fail a check" if faulty else None
