"""The two halves of `make lowest`, which tries the oldest dependencies that setup.cfg allows.

`pins` prints those versions as requirements. `run` uses the installed program.
"""

import configparser
import subprocess
import sys
import tempfile
from contextlib import chdir
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
COMMANDS = [
    "check portal_frame.toml",
    "report two_span_bonded.h5",
    "plot external_tendon.h5 section --x 2600 --output section.svg",
    "export portal_frame.h5 My",
    "export portal_frame.h5 --output frame.pvd",
    "traffic curved_box.h5",
    "precamber two_span_bonded.h5",
    "loads two_span_bonded.h5",
    "section external_tendon.toml --output section.pdf",
    "design external_tendon.toml",
    "modes composite_deck.h5 --mass parapets --count 2",
    "schema --output schema.json",
    "sweep external_tendon.toml --vary tendons.cable.force=200,250 --workers 1",
    "verify fujimaki",
]


def pins() -> list[str]:
    """Return each dependency of the program and of its optional features, at its lowest version."""
    setup = configparser.ConfigParser()
    setup.read(ROOT / "setup.cfg", encoding="utf-8")
    extras = setup["options.extras_require"]
    lists = setup["options"]["install_requires"], extras["cluster"], extras["pandas"]
    requirements = " ".join(lists).split()
    for requirement in requirements:
        if ">=" not in requirement:
            sys.exit(f"setup.cfg: give {requirement} a lowest version")
    return [requirement.replace(">=", "==") for requirement in requirements]


def _command(*arguments: object) -> None:
    """Run a command in this process, so that the kernels are loaded only once."""
    from fibrespan.cli import main

    print("fibrespan", *arguments, file=sys.stderr, flush=True)
    try:
        main([str(argument) for argument in arguments])
    except SystemExit as ending:
        if ending.code:
            raise


def _use_commands() -> None:
    for example in sorted((ROOT / "examples").glob("*.toml")):
        _command("example", example.stem)
        _command("run", example.name)
    for line in COMMANDS:
        _command(*line.split())


def _use_python() -> None:
    """Use what no example does: pint, the mesh readers, pandas, cloudpickle and Dask."""
    import meshio
    from distributed import LocalCluster

    from fibrespan import fem

    lines = meshio.Mesh([[0, 0, 0], [4, 0, 0]], [("line", [[0, 1]])], cell_data={"id": [[1]]})
    for name in ("line.vtk", "line.vtu"):
        lines.write(name)
        model = fem.Model(
            units={"length": "m", "force": "daN", "stress": "bar"},
            materials={"steel": {"type": "elastic", "E": "200 GPa"}},
            sections={"s": {"shape": "rectangle", "material": "steel", "width": 1, "depth": 1}},
            mesh={"file": name, "length": "m", "axes": "xz", "groups": {"id=1": {"section": "s"}}},
            supports={"wall": {"at": [0, 0], "fix": ["ux", "uz", "ry"]}},
            stages=[{"name": "load", "loads": [{"at": [4, 0], "fz": "-1 kN"}]}],
            probes={"reaction": {"quantity": "Rz", "support": "wall"}},
        )
        results = model.run()
        assert abs(results.value("reaction") - 100) < 1e-6
    results.to_dataframe()
    keys = model.to_dict()
    study = fem.Study(lambda title: fem.Model(**keys | {"title": str(title)}), {"title": [1, 2]})
    with LocalCluster(n_workers=1, threads_per_worker=1, dashboard_address=None) as cluster:
        sweep = study.run("cases.csv", cluster=cluster.scheduler_address)
    assert set(sweep.to_dataframe()["status"]) == {"completed"}


def run() -> None:
    """Run every example, and use every dependency. A failure ends the process."""
    subprocess.run([Path(sys.executable).with_name("fibrespan"), "--help"], check=True)
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        _use_commands()
        _use_python()
    print("The lowest versions work.", file=sys.stderr)


if __name__ == "__main__":
    if sys.argv[1:] == ["pins"]:
        print("\n".join(pins()))
    else:
        run()
