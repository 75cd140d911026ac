"""Every benchmark, by its name on the command line. Each imports what it needs only when run."""

import subprocess
import sys
from argparse import Namespace
from collections.abc import Callable, Iterator

from .contests import CONTESTS
from .report import Report

_QUICK_DAYS = 100


def _require_peers() -> None:
    from .in_peers import MODULES, load
    from .processes import fresh_process

    for peer in MODULES:
        try:
            with fresh_process() as call:
                call(load, peer)
        except (ImportError, RuntimeError) as error:  # the latter when a system library is missing
            raise RuntimeError(
                f"{peer} cannot be imported ({error}). The peers are an optional extra:\n"
                '  pip install -e ".[benchmarks]"\n'
                "On Debian and Ubuntu they also need:\n"
                "  sudo apt-get install libblas3 liblapack3"
            ) from None


def races(names: list[str], options: Namespace, report: Report) -> None:
    from . import in_fibrespan, race_report
    from .race import Race, race

    _require_peers()
    done: list[Race] = []

    def rows() -> Iterator[list[str]]:
        for contest in (CONTESTS[name] for name in names):
            sizes = contest.sizes
            if options.quick:
                sizes = (min(*sizes, 20),)
                contest = contest._replace(steps=_QUICK_DAYS) if contest.creeps else contest
            in_fibrespan.load_kernels(contest)  # here, lest the compiler count as its memory
            for elements in options.elements or sizes:
                done.append(race(contest, elements, options.rounds))
                yield race_report.times(done[-1])

    report.table("Against the faster peer, on one thread", race_report.TIMES, rows())
    details = (race_report.details(each, one) for each in done for one in (*each.peers, each.ours))
    report.table("Iterations and memory", race_report.DETAILS, details)
    race_report.plot(done, report.folder / "race.png")


def _growth(options: Namespace, report: Report) -> None:
    from .scaling import GROWTH, growth

    sizes = options.elements or ((200, 2000) if options.quick else (2000, 20_000))
    title = "Growth with size, model building and checks included"
    report.table(title, GROWTH, growth(sizes, options.rounds or (1 if options.quick else 3)))


def _threads(options: Namespace, report: Report) -> None:
    from .scaling import THREADS, threads

    cases = [("plane", 20), ("plane", 2000), *([] if options.quick else [("spatial", 1000)])]
    if options.elements:
        cases = [(name, size) for name in ("plane", "spatial") for size in options.elements]
    rows = (
        threads(CONTESTS[name], size, options.rounds or (25 if size < 200 else 7))
        for name, size in cases
    )
    report.table("Two threads against one", THREADS, rows)


def _vectors(options: Namespace, report: Report) -> None:
    from .vectors import HEADINGS, fibre_loops

    report.table("Vector instructions in the fibre loops", HEADINGS, fibre_loops())


def _start_up(options: Namespace, report: Report) -> None:
    from .start_up import HEADINGS, waits

    report.table("Start-up", HEADINGS, waits(from_cold=not options.quick))


def _time_steps(options: Namespace, report: Report) -> None:
    from .time_steps import HEADINGS, growth

    counts = options.time_steps or ((50, 100) if options.quick else (1000, 2000, 4000))
    report.table("A creeping composite girder", HEADINGS, growth(counts, options.rounds or 1))


def _endings(options: Namespace, report: Report) -> None:
    from .endings import (
        AGAINST_CRACKED,
        HEADINGS,
        PHYSICAL,
        against_cracked,
        load_kernels,
        run_to_failure,
        table,
    )
    from .population import beam

    beams = options.beams or (10 if options.quick else 500)
    load_kernels()
    outcomes = [run_to_failure(beam(seed)) for seed in range(beams)]
    report.table(f"{beams} beams loaded to failure, by default", HEADINGS, table(outcomes))
    report.table("The same without tension", AGAINST_CRACKED, against_cracked(outcomes))
    if sum(outcome.ending in PHYSICAL for outcome in outcomes) < 0.99 * beams:
        raise RuntimeError("fewer than 99% of the beams ended at a physical limit")


def _formulations(options: Namespace, report: Report) -> None:
    from .formulations import HEADINGS, compare, plot

    sample = options.sample or (5 if options.quick else 50)
    trials = compare(sample)
    title = f"Peak loads of {len(trials[0].outcomes)} of {sample} beams, against a fine mesh"
    report.table(title, HEADINGS, (trial.row() for trial in trials))
    plot(trials, report.folder / "formulations.png")


def _bridges(options: Namespace, report: Report) -> None:
    from .bridges import HEADINGS, seconds

    report.table("The spatial examples, in CPU time", HEADINGS, seconds())


def _whole_bridges(options: Namespace, report: Report) -> None:
    from .whole_bridges.survey import HEADINGS, table, trials, verdict

    count = options.bridges or (6 if options.quick else 200)
    seeds = options.seeds or range(options.first_seed, options.first_seed + count)
    done = []
    report.line("\n### Whole bridges, one by one\n")
    for trial in trials(seeds, options.variants, options.processes):
        done.append(trial)
        report.line(f"    {trial.line()}")
    report.table(f"{len(done)} whole bridges loaded to failure", HEADINGS, table(done))
    missed = verdict(done)
    if missed:
        raise RuntimeError(missed)


def _script(module: str, *when_quick: str) -> Callable[[Namespace, Report], None]:
    """For a benchmark that is a command of its own."""

    def run(options: Namespace, report: Report) -> None:
        command = [sys.executable, "-m", f"{__package__}.{module}"]
        command += when_quick if options.quick else ()
        done = subprocess.run(command, stdout=subprocess.PIPE, text=True)
        report.line(f"\n### {module.capitalize()}\n\n```\n{done.stdout}```")
        if done.returncode:
            raise RuntimeError(f"{' '.join(command)} failed")

    return run


SPEED = {"growth": _growth, "threads": _threads, "vectors": _vectors, "start-up": _start_up}
STUDIES = {
    "time-steps": _time_steps,
    "bridges": _bridges,
    "whole-bridges": _whole_bridges,
    "endings": _endings,
    "formulations": _formulations,
    "sweeps": _script("sweeps", "--cases", "12", "--no-dask"),
    "matrices": _script("matrices"),
}
