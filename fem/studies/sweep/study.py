"""The study as users hold it."""

import inspect
import json
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack, closing, suppress
from importlib.metadata import version
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ....core.errors import InputError, choices, counting_from_one, refuse_unknown_keys
from ....core.fingerprint import digest, traits
from ....core.quantities import Table
from ....core.threads import usable_cores
from ....materials import user_law
from ....materials.written import WrittenTable
from ...api.model import Model, Results, read_model
from ...model.input.files import read_tables
from ...model.input.plain import plain_data
from .cases import Sampling, VariableKeys, list_cases, read_variables, require_count
from .distributions import SAMPLINGS
from .job import TIMED_OUT, Job, Outcome
from .journal import Journal
from .table import Sweep
from .targets import about, is_number

if TYPE_CHECKING:
    from pandas import DataFrame

File = str | PathLike[str]


class StudyKeys(Table):
    """The keys of a study file. `Study` checks their values."""

    model: str
    """The model's file, found from the study's folder."""
    vary: dict[str, VariableKeys | list[Any]] | None = None
    """The variables, by name."""
    table: str | list[dict[str, Any]] | None = None
    """A CSV file with a line for each case, or a list with a table for each."""
    samples: int | None = None
    """The number of random samples to draw. It is required with a distribution."""
    seed: int = 0
    """The seed of the random samples."""
    sampling: str = SAMPLINGS[0]
    """How the samples are drawn: "latin hypercube" or "random"."""
    time_limit: float = 600
    """The seconds that one case may take, without starting a worker or compiling."""


def _require_seconds(time_limit: Any) -> float:
    if not (is_number(time_limit) and time_limit > 0):
        raise InputError(f"'time_limit' must be a number of seconds above 0, not {time_limit!r}")
    return float(time_limit)


def _require_takes(function: Any, role: str, *arguments: Any, **keywords: Any) -> None:
    try:
        with suppress(ValueError):  # a built-in has no signature
            inspect.signature(function).bind(*arguments, **keywords)
    except TypeError as error:
        raise InputError(f"{role} ({error})") from None


def _laws_named_in(plain: Any) -> list[str]:
    text = json.dumps(plain, default=repr)
    return [
        user_law.name_of(law)
        for law in user_law.DEFINED.values()
        if json.dumps(user_law.title_of(law)) in text
    ]


class Study:
    """A model and the cases to run it for, all checked. Its arguments are a study file's keys.

    Args:
        model: A model, its file, or a function that takes the variables by name and builds one.
        vary: The variables by name: each a list of values, a table of keys, or a distribution.
        table: The cases one by one: a CSV file, a list of dictionaries, or a DataFrame.
        samples: The number of random samples to draw.
        seed: The seed of the random samples.
        sampling: "latin hypercube" or "random".
        time_limit: The seconds that one case may take. It is also an attribute.
        read: A function from a case's results to a dictionary of further columns.
    """

    def __init__(
        self,
        model: Model | File | Callable[..., Model | Mapping[str, Any]],
        vary: Mapping[str, Any] | None = None,
        *,
        table: "File | Sequence[Mapping[str, Any]] | DataFrame | None" = None,
        samples: int | None = None,
        seed: int = 0,
        sampling: str = SAMPLINGS[0],
        time_limit: float = 600,
        read: Callable[[Results], Mapping[str, Any]] | None = None,
    ) -> None:
        self._files = [Path(file) for file in (model, table) if isinstance(file, str | PathLike)]
        source = read_model(model) if isinstance(model, str | PathLike) else model
        if not isinstance(source, Model) and not callable(source):
            raise InputError("'model' takes a model, its file, or a function that builds one")
        samples, seed, time_limit = plain_data([samples, seed, time_limit])
        if samples is not None:
            require_count("samples", samples, 1)
        require_count("seed", seed, 0, 2**63 - 1)
        if sampling not in SAMPLINGS:
            raise InputError(f"unknown sampling {sampling!r}; {choices(sampling, SAMPLINGS)}")
        self.time_limit = _require_seconds(time_limit)
        base = source if isinstance(source, Model) else None
        self._title = base.definition.spec.title if base else ""
        objects: list[WrittenTable] = []
        self._variables = read_variables(
            base, {} if vary is None else vary, table, Sampling(samples, seed, sampling), objects
        )
        self._cases = list_cases(self._variables)
        if base is None:
            _require_takes(source, "the function must take the variables by name", **self._cases[0])
        else:
            for material in objects:
                material.as_written(base.definition.spec.units.system)
        if read is not None:
            _require_takes(read, "'read' must be a function that takes the results", None)
        targets = {name: variable.target for name, variable in self._variables.items()}
        values = [variable.values for variable in self._variables.values()]
        laws = _laws_named_in([values, None if base else traits(source)])
        tables = source.definition.tables if isinstance(source, Model) else source
        self._job = Job(tables, targets, read, objects, laws)

    def __repr__(self) -> str:
        return f"<Study of {', '.join(self._variables)}: {len(self._cases)} cases>"

    @property
    def cases(self) -> list[dict[str, Any]]:
        """The values of the variables, for each case."""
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
        compiling: Callable[[], None] = lambda: None,
    ) -> Sweep:
        """Analyse every case, and return the table of their results.

        Args:
            output: A CSV file. With it each case is recorded as it ends, and another call resumes.
            workers: The number of local processes; by default one for each core.
            cluster: The address of a Dask scheduler, to run there instead.
            restart: Whether to discard the cases of an earlier run.
            progress: Called with the cases done and their total, at the start and after each case.
            compiling: Called whenever a local worker has to compile a kernel.
        """
        from .cluster import run_on_cluster
        from .local import run_locally

        progress = progress or (lambda *_: None)
        workers = plain_data(workers)
        if workers is not None:
            require_count("workers", workers, 1, 1024)
        if cluster is not None and not (isinstance(cluster, str) and cluster.strip()):
            raise InputError("'cluster' takes a scheduler's address, like tcp://host:8786")
        if cluster and workers:
            raise InputError("a cluster has its own workers; give 'workers' or 'cluster', not both")
        job = self._packed_job()
        total = len(self._cases)
        limit = _require_seconds(self.time_limit)
        with ExitStack() as stack:
            journal, done = None, {}
            if output is not None:
                journal = stack.enter_context(closing(Journal(self._journal_of(Path(output)))))
                done = self._resumed(journal, restart)
                if len(done) < total:  # an earlier table must not pass for this sweep's
                    with suppress(OSError):
                        Path(output).unlink()
            progress(len(done), total)
            left = {n: case for n, case in enumerate(self._cases, 1) if n not in done}
            if left:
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
            "the model": digest([traits(job.source), sorted(job.laws)]),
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
            if outcome.status != TIMED_OUT or outcome.time_limit >= self.time_limit
        }

    def _built(self, number: int) -> str | None:
        """A function may read files or other modules, so only its models show that it changed."""
        with suppress(Exception):
            return digest(self._job.model_of(self._cases[number - 1]).definition.tables)
        return None


def read_study(path: File) -> Study:
    """Read and check a TOML or JSON study file. Files that it names are found from its folder."""
    with about(path), counting_from_one():
        keys = read_tables(Path(path))
        if "members" in keys:
            raise InputError("this is a model; a study names its 'model' and what to 'vary'")
        refuse_unknown_keys(keys, StudyKeys.model_fields)
        if not isinstance(keys.get("model"), str):
            raise InputError('name the model\'s file, such as model = "beam.toml"')
        for key in ("model", "table"):
            if isinstance(keys.get(key), str):
                keys[key] = Path(path).parent / keys[key]
        return Study(**keys)
