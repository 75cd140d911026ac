"""`python -m benchmarks`"""

import os
import platform
from argparse import ArgumentParser, Namespace
from contextlib import suppress
from functools import partial
from importlib import metadata
from pathlib import Path
from time import perf_counter

from .contests import CONTESTS
from .girder import ELEMENTS_PER_SPAN
from .parts import SPEED, STUDIES, races
from .report import Report

_THREAD_COUNTS = "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "FIBRESPAN_THREADS"
_PACKAGES = "fibrespan", "numba", "openseespy", "xara", "opensees"
_GROUPS = {
    "race": [*CONTESTS],
    "speed": [*CONTESTS, *SPEED],
    "studies": [*STUDIES],
    "all": [*CONTESTS, *SPEED, *STUDIES],
}


def _read_options() -> Namespace:
    parser = ArgumentParser("python -m benchmarks", description="Time fibrespan and its peers.")
    add = parser.add_argument
    known = (
        f"race ({', '.join(CONTESTS)}); speed (race, {', '.join(SPEED)}); "
        f"studies ({', '.join(STUDIES)}); all"
    )
    add("names", nargs="*", default=["speed"], help=f"any of {known}. The default is speed")
    add("--quick", action="store_true", help="small sizes and one round, to see that it works")
    add("--elements", type=int, nargs="+", help="sizes for the race, growth and threads")
    add("--rounds", type=int, help="timed turns of each run; by default, more for a short one")
    add("--time-steps", type=int, nargs="+", help="their numbers, for time-steps")
    add("--beams", type=int, help="how many, for endings")
    add("--sample", type=int, help="how many beams, for formulations")
    add("--bridges", type=int, help="how many, for whole-bridges")
    add("--first-seed", type=int, default=0, help="the seed of the first of those bridges")
    add("--seeds", type=int, nargs="+", help="single bridges, in place of those two options")
    add("--processes", type=int, default=1, help="how many bridges run at once")
    add(
        "--variants",
        choices=("one", "all", "none"),
        default="one",
        help="each bridge is also run reversed, and with one or with all of its strengths changed",
    )
    add("--output", type=Path, default="build/benchmarks", help="a folder for tables and plots")
    options = parser.parse_args()
    names = [each for name in options.names for each in _GROUPS.get(name, [name])]
    options.names = list(dict.fromkeys(names))
    if unknown := [name for name in names if name not in _GROUPS["all"]]:
        parser.error(f"there is no benchmark named {unknown[0]!r}; choose from {known}")
    if any(count is not None and count < 5 for count in (options.beams, options.sample)):
        parser.error("--beams and --sample take at least 5, for one beam of each kind")
    if any(count <= 0 or count % ELEMENTS_PER_SPAN for count in options.elements or ()):
        parser.error(f"--elements takes positive multiples of {ELEMENTS_PER_SPAN}")
    if not all(1 <= count <= 100_000 for count in options.time_steps or ()):
        parser.error("--time-steps takes numbers from 1 to 100000")
    if options.rounds is not None and options.rounds < 1:
        parser.error("--rounds must be at least 1")
    if options.processes < 1 or (options.bridges is not None and options.bridges < 1):
        parser.error("--bridges and --processes must be at least 1")
    if min(options.first_seed, *options.seeds or [0]) < 0:
        parser.error("a seed cannot be negative")
    options.rounds = options.rounds or (1 if options.quick else None)
    return options


def _setting() -> str:
    versions = [f"Python {platform.python_version()}"]
    for package in _PACKAGES:
        with suppress(metadata.PackageNotFoundError):
            versions.append(f"{package} {metadata.version(package)}")
    return f"{platform.system()} {platform.machine()}, {os.cpu_count()} CPUs; {', '.join(versions)}"


def main() -> None:
    # The numerical libraries read these as they load, here and in every process started from here.
    os.environ.update(dict.fromkeys(_THREAD_COUNTS, "1"))
    options = _read_options()
    report, failures = Report(options.output), []
    report.line(_setting())
    raced = [name for name in options.names if name in CONTESTS]
    parts = ({"race": partial(races, raced)} if raced else {}) | {
        name: part for name, part in (SPEED | STUDIES).items() if name in options.names
    }
    for name, part in parts.items():
        start = perf_counter()
        try:
            part(options, report)
        except RuntimeError as error:
            failures.append(name)
            report.line(f"\n**Failed:** {error}")
        print(f"\n({name} took {perf_counter() - start:.0f} s)")
    print(f"The tables are in {report.file}, and the plots beside it.")
    if failures:
        raise SystemExit(f"Failed: {', '.join(failures)}")


if __name__ == "__main__":
    main()
