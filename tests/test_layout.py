"""The project as a whole: its layers, its packaging and its examples."""

import ast
import configparser
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

from fibrespan import fem

ROOT = Path(__file__).resolve().parent.parent
# A folder imports only from itself and from later rows.
ROWS = [
    ["cli"],
    ["verification"],
    ["fem"],
    ["elements", "solvers", "design"],
    ["materials"],
    ["core"],
]
ROW_OF = {folder: number for number, row in enumerate(ROWS) for folder in row}
# The same holds inside fem/.
LAYERS = [
    ["studies", "capacity"],
    ["dowel"],
    ["api"],
    ["output", "driver"],
    ["post"],
    ["results"],
    ["analysis"],
    ["mesh"],
    ["model"],
]
LAYER_OF = {folder: number for number, row in enumerate(LAYERS) for folder in row}
EXAMPLES = sorted((ROOT / "examples").glob("*.toml"))


def package_of(source):
    return ".".join(("fibrespan", *source.parent.relative_to(ROOT).parts))


def imported_names(source):
    """Those inside functions and those for types alone are among them."""
    for node in ast.walk(ast.parse(source.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package_of(source))
            yield from (f"{module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("folder", ROW_OF)
def test_imports_only_run_down_the_rows(folder):
    sources = list((ROOT / folder).rglob("*.py"))
    allowed = {folder, "examples"} | {other for other in ROW_OF if ROW_OF[other] > ROW_OF[folder]}
    assert sources
    assert not [
        f"{source.relative_to(ROOT)} imports {name}"
        for source in sources
        for name in imported_names(source)
        if name.startswith("fibrespan.") and name.split(".")[1] not in allowed
    ]


@pytest.mark.parametrize("layer", LAYER_OF)
def test_imports_only_run_down_the_layers_of_fem(layer):
    allowed = {layer} | {other for other in LAYER_OF if LAYER_OF[other] > LAYER_OF[layer]}
    assert not [
        f"{source.relative_to(ROOT)} imports {name}"
        for source in (ROOT / "fem" / layer).rglob("*.py")
        for name in imported_names(source)
        if name.startswith("fibrespan.fem.") and name.split(".")[2] not in allowed
    ]


def test_all_of_fem_lies_in_a_layer():
    sources = (source.relative_to(ROOT / "fem") for source in (ROOT / "fem").rglob("*.py"))
    assert {source.parts[0] for source in sources} == {*LAYER_OF, "__init__.py"}


def test_no_files_import_each_other_in_a_circle():
    sources = {
        f"{package_of(source)}.{source.stem}".removesuffix(".__init__"): source
        for folder in ROW_OF
        for source in (ROOT / folder).rglob("*.py")
    }
    imports = {
        module: {
            name if name in sources else name.rpartition(".")[0] for name in imported_names(source)
        }
        for module, source in sources.items()
    }
    TopologicalSorter(imports).prepare()  # its CycleError names the files
    assert "fibrespan.fem.model.spec" in imports["fibrespan.fem.mesh.mesh"]


def test_every_package_is_listed_in_setup_cfg():
    setup = configparser.ConfigParser()
    setup.read(ROOT / "setup.cfg", encoding="utf-8")
    sources = [source for name in (*ROW_OF, "examples") for source in (ROOT / name).rglob("*.py")]
    assert set(setup["options"]["packages"].split()) == set(map(package_of, sources))


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_every_example_runs_without_a_warning(path):
    results = fem.read_model(path).run()
    assert (results.summary()["status"], results.warnings) == ("completed", [])


RUN_EXAMPLES = """
import sys
from fibrespan import fem
from fibrespan.core.kernel import on_compile
with on_compile(lambda: print("compiling")):
    for path in sys.argv[1:]:
        print(fem.read_model(path).run().summary()["status"])
"""


def test_a_fresh_process_recompiles_nothing():
    def printed():
        command = [sys.executable, "-c", RUN_EXAMPLES, *EXAMPLES]
        return subprocess.check_output(command, text=True).split()

    # The first may have to fill the cache.
    done = ["completed"] * len(EXAMPLES)
    assert printed() == done or printed() == done
