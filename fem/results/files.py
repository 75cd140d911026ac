"""The result file: HDF5, holding the model as written, the log and the records.

Names from the model stay inside JSON text. Groups are numbered in the model's order. Format 2 adds
the code and the place of each warning, and a record of each user's law. It holds no code.
"""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, fields
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from ...core.atomic_write import replacing, undisturbed
from ...core.diagnostics import ModelWarning
from ...core.errors import InputError
from ...core.formats import RESULT_FORMAT, reading_as_format
from ...core.quantities import reading_in
from ..analysis.records import Event, Log, MemberRecord, Phase, Records, Snapshot, TendonRecord
from ..analysis.spilling import Spill, blocks, memory_bound
from ..model.definition import written_out
from ..model.materials import law_name, law_record, saved_law
from ..model.spec import UnitNames
from .patient_stream import PatientStream

UNCLASSIFIED = "unclassified"  # the code of a warning that was saved without one
_SMALL = 2**20  # numbers in an array that is not worth a temporary file
_KIND = "fibrespan results"
_STEP_ARRAYS = ("phase", "factor", "time", "supported", "reactions")
_STORED_AS = {"active": "standing"}  # the format fixes these names
_Record = TypeVar("_Record", MemberRecord, TendonRecord)


def _path(table: str, number: int, field: str) -> str:
    return f"{table}/{number}/{_STORED_AS.get(field, field)}"


def _as_bytes(content: Any) -> np.ndarray:
    """A string can carry no checksum."""
    return np.frombuffer(json.dumps(content).encode(), dtype=np.uint8)


def _from_bytes(dataset: Any) -> Any:
    return json.loads(dataset[...].tobytes())


def _warning_entry(warning: str) -> dict[str, str]:
    if isinstance(warning, ModelWarning):
        return {"code": warning.code, "place": warning.place, "text": warning.text}
    return {"code": UNCLASSIFIED, "place": "", "text": warning}


def _read_texts(file: Any) -> dict[str, Any]:
    """Read the parts that are JSON, and bring those of an older format up to this one."""
    texts = {name: _from_bytes(file[name]) for name in ("model", "log")}
    if file.attrs["format"] == 1:
        texts["log"]["warnings"] = list(map(_warning_entry, texts["log"]["warnings"]))
        texts["log"]["result_format"] = 1
        return texts | {"laws": {}}
    return texts | {"laws": _from_bytes(file["laws"])}


def _datasets(
    tables: dict[str, Any], log: Log, records: Records, state: Snapshot | None
) -> dict[str, np.ndarray]:
    arrays = {name: getattr(records, name) for name in _STEP_ARRAYS}
    log_entries = asdict(log) | {"warnings": list(map(_warning_entry, log.warnings))}
    with (
        reading_as_format(log.result_format),
        reading_in(UnitNames.model_validate(tables["units"]).system),
    ):
        laws = {
            material: law_record(name, keys)
            for material, keys in tables["materials"].items()
            for name in filter(None, [law_name(keys["type"])])
        }
    texts = {"model": tables, "log": log_entries, "laws": laws}
    arrays |= {name: _as_bytes(content) for name, content in texts.items()}
    for table in ("members", "tendons"):
        for number, record in enumerate(getattr(records, table).values()):
            arrays |= {_path(table, number, key): array for key, array in vars(record).items()}
    if state:
        arrays["state/text"] = _as_bytes(state.metadata)
        arrays |= {f"state/arrays/{number}": array for number, array in enumerate(state.arrays)}
    return arrays


def write_file(
    path: Path, tables: dict[str, Any], log: Log, records: Records, state: Snapshot | None = None
) -> None:
    """Write a result file, or with `state` a checkpoint. Ctrl-C waits for it, since HDF5 cannot
    take an exception from its stream."""
    import h5py

    with undisturbed(), replacing(path) as draft:
        stream = PatientStream(draft)
        with stream.checked(), h5py.File(stream, "w") as file:
            file.attrs.update(kind=_KIND, format=RESULT_FORMAT, version=version("fibrespan"))
            for name, array in _datasets(tables, log, records, state).items():
                dataset = file.create_dataset(
                    name, array.shape, array.dtype, fletcher32=array.size > 0
                )
                for block in blocks(len(array) if array.size else 0, array[:1].size):
                    dataset[block] = array[block]
                    stream.check()


def _read_array(dataset: Any, spills: bool) -> Any:
    if not (spills and dataset.ndim > 2 and dataset.dtype == float and dataset.size > _SMALL):
        return dataset[...]
    spill = Spill(dataset.shape[1:])
    for block in blocks(len(dataset), dataset.size // len(dataset)):
        spill.write(block.start, dataset[block])
    return spill.read(len(dataset))


def _read_records(
    file: Any, table: str, names: list[str], kind: type[_Record]
) -> dict[str, _Record]:
    spills = file.id.get_filesize() > memory_bound()
    return {
        name: kind(*(_read_array(file[_path(table, number, f.name)], spills) for f in fields(kind)))
        for number, name in enumerate(names)
    }


def _read_content(file: Any) -> tuple[dict[str, Any], Log, Records]:
    if file.attrs.get("kind") != _KIND:
        raise InputError("this HDF5 file holds no fibrespan results; give one that `run` wrote")
    if file.attrs["format"] > RESULT_FORMAT:
        raise InputError(
            f"it is in result format {file.attrs['format']}, from fibrespan "
            f"{file.attrs['version']}, and this release reads up to {RESULT_FORMAT}; "
            "upgrade fibrespan"
        )
    texts = _read_texts(file)
    tables = texts["model"]
    for material, record in texts["laws"].items():
        keys = tables["materials"][material]
        with reading_in(UnitNames.model_validate(tables["units"]).system):
            keys["type"] = saved_law(keys, record)
    log = Log(**texts["log"])
    log.warnings = [ModelWarning(**warning) for warning in texts["log"]["warnings"]]
    log.phases = [Phase(**phase) for phase in log.phases]  # type: ignore[arg-type]
    log.events = [Event(**event) for event in log.events]  # type: ignore[arg-type]
    with reading_as_format(log.result_format):
        members = list(written_out(tables)["members"])
    records = Records(
        **{name: file[name][...] for name in _STEP_ARRAYS},
        members=_read_records(file, "members", members, MemberRecord),
        tendons=_read_records(file, "tendons", list(tables.get("tendons", ())), TendonRecord),
    )
    return tables, log, records


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    import h5py

    try:
        stream = path.open("rb")
    except OSError as error:
        raise InputError(f"cannot be read ({error.strerror}); check the path") from None
    try:
        with stream, h5py.File(stream, "r") as file:
            yield file
    except InputError:
        raise
    except (OSError, KeyError, ValueError, TypeError, RuntimeError, OverflowError):
        raise InputError(
            "not a result file, or a damaged one; give the .h5 file that `run` wrote, or run again"
        ) from None


def read_file(path: Path) -> tuple[dict[str, Any], Log, Records]:
    """Read the model's tables, the log and the records of a result file of any format."""
    with _opened(path) as file:
        return _read_content(file)


def holds_state(path: Path) -> bool:
    """Tell whether a file is a checkpoint."""
    try:
        with _opened(path) as file:
            return bool(file.attrs.get("kind") == _KIND and "state" in file)
    except InputError:
        return False


def read_state(path: Path) -> tuple[str, Snapshot | None]:
    """Return the version that wrote a checkpoint, and its state if that is this version."""
    with _opened(path) as file:
        written_by = str(file.attrs["version"])
        if written_by != version("fibrespan") or file.attrs["format"] != RESULT_FORMAT:
            return written_by, None
        dataset = file["state/arrays"]
        arrays = [dataset[str(number)][...] for number in range(len(dataset))]
        return written_by, Snapshot(_from_bytes(file["state/text"]), arrays)
