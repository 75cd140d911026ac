"""The study as users hold it."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack, closing, suppress
from importlib.metadata import version
from os import PathLike
from pathlib import Path
from typing import Any

from ....core.errors import InputError, choices
from ...api.model import Model, Results, read_model
from ...model.input.files import read_tables
from ...model.input.plain import plain_data
from .cases import Sampling, list_cases, read_variables, require_count
from .distributions import SAMPLINGS
from .fingerprint import digest, traits
from .job import TIMED_OUT, Job, Outcome
from .journal import Journal
from .table import Sweep
from .targets import about, is_number

File = str | PathLike[str]
_FILE_KEYS = "model", "vary", "table", "samples", "seed", "sampling", "time_limit"


def require_seconds(time_limit: Any) -> float:
    if not (is_number(time_limit) and time_limit > 0):
        raise InputError(f"'time_limit' must be a number of seconds above 0, not {time_limit!r}")
    return float(time_limit)


def _require_takes(function: Any, role: str, *arguments: Any, **keywords: Any) -> None:
    try:
        with suppress(ValueError):  # a built-in has no signature
            inspect.signature(function).bind(*arguments, **keywords)
    except TypeError as error:
        raise InputError(f"{role} ({error})") from None


class Study:
    """A model and the cases to run it for, all checked. Its arguments are a study file's keys.

    `model` may also be a function that takes the variables by name and returns a model. `read` is
    a function from a case's results to a dictionary of further columns.

    Attributes:
        cases: The values of the variables, for each case.
    """

    def __init__(
        self,
        model: Model | File | Callable[..., Model | Mapping[str, Any]],
        vary: Mapping[str, Any] | None = None,
        *,
        table: File | Sequence[Mapping[str, Any]] | None = None,
        samples: int | None = None,
        seed: int = 0,
        sampling: str = SAMPLINGS[0],
        time_limit: float = 600,
        read: Callable[[Results], Mapping[str, Any]] | None = None,
    ) -> None:
        self._files = [Path(each) for each in (model, table) if isinstance(each, str | PathLike)]
        source = read_model(model) if isinstance(model, str | PathLike) else model
        if not isinstance(source, Model) and not callable(source):
            raise InputError("'model' takes a model, its file, or a function that builds one")
        samples, seed, time_limit = plain_data([samples, seed, time_limit])
        if samples is not None:
            require_count("samples", samples, 1)
        require_count("seed", seed, 0, 2**63 - 1)
        if sampling not in SAMPLINGS:
            raise InputError(f"unknown sampling {sampling!r}; {choices(sampling, SAMPLINGS)}")
        self._time_limit = require_seconds(time_limit)
        base = source if isinstance(source, Model) else None
        self._title = base.definition.spec.title if base else ""
        self._variables = read_variables(
            base, {} if vary is None else vary, table, Sampling(samples, seed, sampling)
        )
        self._cases = list_cases(self._variables)
        if base is None:
            _require_takes(source, "the function must take the variables by name", **self._cases[0])
        if read is not None:
            _require_takes(read, "'read' must be a function that takes the results", None)
        targets = {name: each.target for name, each in self._variables.items()}
        self._job = Job(
            source.definition.tables if isinstance(source, Model) else source, targets, read
        )

    def __repr__(self) -> str:
        return f"<Study of {', '.join(self._variables)}: {len(self._cases)} cases>"

    @property
    def cases(self) -> list[dict[str, Any]]:
        copies: list[dict[str, Any]] = plain_data(self._cases)
        return copies

    def run(
        self,
        output: File | None = None,
        *,
        workers: int | None = None,
        cluster: str | None = None,
        restart: bool = False,
        progress: Callable[[int, int], None] | None = None,
    ) -> Sweep:
        """Analyse every case, on `workers` local processes or on the Dask `cluster` at an address.

        With `output`, a CSV file, each case is recorded as it ends, and another call resumes.
        `progress(done, total)` is called at the start and after each case.
        """
        return self._run(output, workers, cluster, restart, progress or (lambda *_: None))

    def _run(
        self,
        output: File | None,
        workers: int | None,
        cluster: str | None,
        restart: bool,
        progress: Callable[[int, int], None],
        compiling: Callable[[], None] = lambda: None,
    ) -> Sweep:
        from .cluster import run_on_cluster
        from .local import run_locally, usable_cores

        if workers is not None:
            require_count("workers", workers := plain_data(workers), 1, 1024)
        if cluster is not None and not (isinstance(cluster, str) and cluster.strip()):
            raise InputError("'cluster' takes a scheduler's address, like tcp://host:8786")
        if cluster and workers:
            raise InputError("a cluster has its own workers; give 'workers' or 'cluster', not both")
        job, total, limit = self._packed_job(), len(self._cases), self._time_limit
        with ExitStack() as stack:
            journal, done = None, {}
            if output is not None:
                journal = stack.enter_context(closing(Journal(self._journal_of(Path(output)))))
                done = self._resumed(journal, restart)
                if len(done) < total:  # an earlier table must not pass for this sweep's
                    with suppress(OSError):
                        Path(output).unlink()
            progress(len(done), total)
            if left := {n: case for n, case in enumerate(self._cases, 1) if n not in done}:
                finished = (
                    run_on_cluster(job, left, limit, cluster)
                    if cluster
                    else run_locally(job, left, limit, workers or usable_cores(), compiling)
                )
                for number, outcome in stack.enter_context(closing(finished)):
                    done[number] = outcome
                    if journal:
                        journal.record(number, outcome)
                    progress(len(done), total)
            outcomes = [done[number + 1] for number in range(total)]
            sweep = Sweep(self._title, self._variables, self.cases, outcomes)
            if output is not None:
                sweep.save(output)
        return sweep

    def _packed_job(self) -> bytes:
        import cloudpickle

        try:
            return bytes(cloudpickle.dumps(self._job))
        except Exception as error:  # each object refuses in its own way
            raise InputError(
                f"the functions cannot be sent to a worker ({error}); "
                "make such things inside the function"
            ) from None

    def _journal_of(self, output: Path) -> Path:
        if output.suffix.lower() != ".csv" or output.is_dir():
            raise InputError(f"{output}: the output must be a file whose name ends in .csv")
        if output.exists() and any(f.exists() and output.samefile(f) for f in self._files):
            raise InputError(f"{output}: this is the table of cases; choose another output")
        return output.with_suffix(".journal")

    def _resumed(self, journal: Journal, restart: bool) -> dict[int, Outcome]:
        job = self._job
        places = {name: (target.places, target.unit) for name, target in job.targets.items()}
        identity = {
            "the model": digest(traits(job.source)),
            "the cases": digest([places, self._cases]),
            "the function 'read'": digest(traits(job.read)),
            "the release of fibrespan": version("fibrespan"),
        }
        done = journal.resume(identity, restart)
        for number, outcome in done.items():
            if outcome.built and outcome.built != self._built(number):
                raise journal.refusal(f"the function now builds another model for case {number}")
        return {
            number: outcome
            for number, outcome in done.items()
            if outcome.status != TIMED_OUT or outcome.time_limit >= self._time_limit
        }

    def _built(self, number: int) -> str | None:
        """A function may read files or other modules, so only its models show that it changed."""
        with suppress(Exception):
            return digest(self._job.model_of(self._cases[number - 1]).definition.tables)
        return None


def read_study(path: File) -> Study:
    """Read and check a TOML or JSON study file. Files that it names are found from its folder."""
    with about(path):
        keys = read_tables(Path(path))
        if "members" in keys:
            raise InputError("this is a model; a study names its 'model' and what to 'vary'")
        for key in keys:
            if key not in _FILE_KEYS:
                raise InputError(f"unknown key '{key}'; {choices(key, _FILE_KEYS)}")
        if not isinstance(keys.get("model"), str):
            raise InputError('name the model\'s file, such as model = "beam.toml"')
        for key in ("model", "table"):
            if isinstance(keys.get(key), str):
                keys[key] = Path(path).parent / keys[key]
        return Study(**keys)
