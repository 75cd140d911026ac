"""Writes the generated pages of the reference from the source: `python docs/generate.py`.

They are committed as plain Markdown, and `tests/test_manual.py` fails when one is out of date.
"""

import ast
import inspect
import json
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from importlib import import_module
from itertools import pairwise
from pathlib import Path
from textwrap import dedent
from typing import Annotated, Any, Literal, get_args, get_origin

import typer

from fibrespan import fem, materials
from fibrespan.cli.app import app
from fibrespan.fem.api import tables
from fibrespan.fem.api.model_tables import ModelTables, descriptions
from fibrespan.fem.model import perfobond, spring
from fibrespan.fem.model.probe import OUT_OF_PLANE, QUANTITIES
from fibrespan.fem.studies.sweep.cases import VariableKeys
from fibrespan.fem.studies.sweep.study import StudyKeys
from fibrespan.materials import ageing
from fibrespan.materials.concrete.keys import Hoops

FOLDER = Path(__file__).parent / "reference"
NOTICE = "<!-- Written by docs/generate.py. Edit the source, and run that again. -->"
PACKAGES = "cli", "core", "design", "elements", "fem", "materials", "solvers"
INPUT_TABLES = [
    kind
    for name, kind in vars(tables).items()
    if name in tables.__all__ and kind is not tables.MaterialTable
]

# By where it is read; a quantity that is missing here stops the generator.
MEANINGS = {
    "member": {
        (
            "ux",
            "uy",
            "uz",
        ): "The displacement of the axis in global axes, or of the point `y`, `z`.",
        ("rx", "ry", "rz"): "The rotation about the global axes.",
        ("N", "Vz", "Vy", "T", "My", "Mz"): "The section force, without the tendons.",
        (
            "total",
        ): "The force across the whole cut, tendons included: that of the loads and reactions.",
        ("primary",): "The primary effect of prestress.",
        ("secondary",): "The secondary effect of prestress.",
        ("prestress",): "The sum of the primary and secondary effects.",
        ("curvature",): "The curvature that goes with `My`.",
        ("lateral_curvature",): "The curvature that goes with `Mz`.",
        ("stress", "strain"): "The value in the shape, or in a bar of `material`, at that point.",
        ("precamber",): "The downward movement since the member or its `part` was built.",
        ("slip",): "The slip of the `interface`.",
        ("pressure",): "The push of the `foundation`, per length.",
        ("opening",): "The gap of a joint, at the face that is wider open.",
        ("sliding",): "How far the side after a joint has moved towards the section's top.",
    },
    "support": {
        ("Rx", "Ry", "Rz"): "The force that it exerts on the structure, along its own axes.",
        ("RMx", "RMy", "RMz"): "The moment that it exerts on the structure, about its own axes.",
    },
    "tendon": {
        ("force", "stress"): "The tension.",
        ("strain",): "The strain that causes stress.",
        ("eccentricity",): "The depth below the axis. With large geometry, that of an external "
        "tendon is in the deformed structure.",
        ("slip",): "The movement past the member, including that during stressing.",
    },
}


def one_line(text: str | None) -> str:
    return " ".join((text or "").split())


def code(names: Iterable[object]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A Markdown table, or nothing if it has no rows."""
    lines = ["| " + " | ".join(cell.replace("|", " or ") for cell in row) + " |" for row in rows]
    head = ["| " + " | ".join(headings) + " |", "|" + "---|" * len(headings)]
    return "\n".join(head + lines) if lines else ""


def markdown(docstring: str | None) -> str:
    """A Google-style docstring, with its sections as lists and its indented text as code."""
    blocks = []
    for block in re.split(r"\n\n+(?=\S)", inspect.cleandoc(docstring or "")):
        title, _, body = block.partition("\n")
        if title in ("Args:", "Attributes:", "Raises:"):
            entries = (one_line(entry) for entry in re.split(r"\n(?=\S)", dedent(body)))
            items = (re.sub(r"^([^:]+): ", r"- `\1`: ", entry) for entry in entries)
            blocks += [title.replace("Args", "Arguments"), "\n".join(items)]
        elif title in ("Returns:", "Yields:"):
            blocks.append(f"{title} {one_line(body)}")
        elif title.startswith("Example"):
            blocks.append(f"```text\n{dedent(body).strip()}\n```")
        else:
            blocks.append(block)
    return "\n\n".join(blocks)


@cache
def definition(item: Any) -> Any:
    """The syntax tree of a class or function, in which types read as they are written."""
    return ast.parse(dedent(inspect.getsource(item))).body[0]


def statements(kind: type, skipped: Sequence[type] = ()) -> dict[str, tuple[Any, str]]:
    """Each attribute and method of a class and its bases, with its docstring."""
    members: dict[str, tuple[Any, str]] = {}
    for base in reversed(kind.__mro__):
        if not base.__module__.startswith("fibrespan") or base in skipped:
            continue
        for node, following in pairwise([*definition(base).body, None]):
            match node, following:
                case ast.AnnAssign(target=ast.Name(name)), ast.Expr(ast.Constant(str(text))):
                    pass
                case ast.AnnAssign(target=ast.Name(name)), _:
                    text = ""
                case ast.FunctionDef(name=name), _:
                    text = ast.get_docstring(node) or ""
                case _:
                    continue
            members[name] = node, text or members.get(name, (None, ""))[1]
    return members


def link(kind: type) -> str:
    return f"[{kind.__name__}](#{kind.__name__.lower()})"


def choices(annotation: Any) -> Iterator[str]:
    """The keywords and the tables that a key takes."""
    if get_origin(annotation) is Literal:
        yield from (f"`{json.dumps(value)}`" for value in get_args(annotation))
    elif annotation in (tables.Shape, tables.Load):  # their subclasses are listed
        return
    elif annotation in INPUT_TABLES:
        yield link(annotation)
    elif annotation is tables.MaterialTable:
        yield "[materials](materials.md)"
    else:
        for argument in get_args(annotation):
            yield from choices(argument)


def default_of(value: Any) -> str:
    """A default as a file would have it. The description says what an absent key means."""
    if value is None or value in ((), ""):
        return ""
    return f"`{value:g}`" if isinstance(value, float) else f"`{json.dumps(value)}`"


def key_row(key: str, annotation: Any, default: str, text: str) -> tuple[str, str, str]:
    options = ", ".join(dict.fromkeys(choices(annotation)))
    if key == "quantity":
        options = "any of the [quantities](quantities.md)"
    if options and options != default:
        text += f" Takes {options}."
    return f"`{key}`", default, one_line(text)


def input_table(kind: Any) -> Iterator[str]:
    base = next((base for base in kind.__mro__[1:] if base in INPUT_TABLES), None)
    members = statements(kind)
    inherited = statements(base) if base else {}
    if base:
        yield f"It also has the keys of {link(base)}."
    # The keys of springs are described where they are checked.
    checked = getattr(spring, kind.__name__, None) or getattr(perfobond, kind.__name__, None)
    described = descriptions(checked) if inspect.isclass(checked) else {}
    rows = []
    for key, parameter in inspect.signature(kind).parameters.items():
        if members[key] != inherited.get(key):
            required = parameter.default is parameter.empty
            default = "required" if required else default_of(parameter.default)
            text = members[key][1] or described.get(key, "")
            rows.append(key_row(key, parameter.annotation, default, text))
    yield table(("Key", "Default", "Meaning"), rows)


def model_file() -> Iterator[str]:
    yield "# Keys of the model file"
    yield (
        "A model file and `fem.Model` have the same keys. Each heading below names the class in "
        "`fibrespan.fem` that stands for that table in Python. Any number may be "
        "[a string with its unit](conventions.md#units). See also the "
        "[rules that involve several keys](modelling.md)."
    )
    yield "## Model"
    yield from input_table(ModelTables)
    for kind in INPUT_TABLES:
        yield f"## {kind.__name__}"
        yield markdown(kind.__doc__)
        yield from input_table(kind)


def field_default(key: str, field: Any, declaration: ast.AnnAssign) -> str:
    """A field holds its default in internal units, which the page must name."""
    if field.is_required():
        return "required"
    if key == "density":
        return f"{field.default * 1e9:g} kg/m³"
    if field.default and ast.unparse(declaration.annotation) in ("Stress", "Strength"):
        return f"{field.default:g} MPa"
    return default_of(field.default)


def material_keys() -> Iterator[str]:
    yield "# Keys of materials"
    yield (
        "A material is chosen by `type`, and its `creep`, `shrinkage` and `relaxation` are chosen "
        "by `model`. The theory gives the equations of the [laws](../theory/materials.md), of "
        "[concrete](../theory/concrete.md) and of [creep](../theory/creep.md)."
    )
    models = *ageing.CREEP_MODELS, *ageing.SHRINKAGE_MODELS, *ageing.RELAXATION_MODELS
    bases = ageing.Creep, ageing.Shrinkage, ageing.Relaxation
    for kind in dict.fromkeys(nested(*materials.BUILT_IN, Hoops, *models)):
        if kind not in bases:
            yield from checked_table(kind.__name__, kind)


def study_file() -> Iterator[str]:
    yield "# Keys of a study file"
    yield "The page on [sweeps](sweeps.md) explains paths, distributions and tables of cases."
    yield from checked_table("Study", StudyKeys)
    yield from checked_table("Variable", VariableKeys)


def checked_table(title: str, kind: Any) -> Iterator[str]:
    members = statements(kind)
    rows = []
    for key, field in kind.model_fields.items():
        declaration, text = members[key]
        default = field_default(key, field, declaration)
        rows.append(key_row(field.alias or key, field.annotation, default, text))
    yield f"## {title}"
    yield markdown(kind.__doc__)
    yield table(("Key", "Default", "Meaning"), rows)


def nested(*annotations: Any) -> Iterator[Any]:
    """These tables, each followed by the tables that it holds."""
    for annotation in annotations:
        if hasattr(annotation, "model_fields"):
            yield annotation
            yield from nested(*(field.annotation for field in annotation.model_fields.values()))
        else:
            yield from nested(*get_args(annotation))


def quantities() -> Iterator[str]:
    yield "# Quantities"
    yield (
        "A probe, `results.value` and `results.history` take a quantity and its place. Those "
        "marked † exist only in space. See also the [signs](conventions.md#signs) and "
        "[how results are reported](results.md)."
    )
    for owner, listed in QUANTITIES.items():
        meanings = {name: text for names, text in MEANINGS[owner].items() for name in names}
        groups: dict[tuple[str, str, str], list[str]] = {}
        for name, quantity in listed.items():
            meaning = meanings.get(name) or meanings[name.rpartition("_")[2]]
            row = code((owner, *quantity.needs)), code(quantity.may_have), meaning
            groups.setdefault(row, []).append(f"`{name}`†" if name in OUT_OF_PLANE else f"`{name}`")
        yield f"## Of a {owner}"
        rows = ((", ".join(names), *row) for row, names in groups.items())
        yield table(("Quantity", "Needs", "May have", "Meaning"), rows)


def signature(name: str, function: ast.FunctionDef) -> str:
    text = re.sub(r"^(self|cls)(, /)?(, )?", "", ast.unparse(function.args))
    # A comma inside brackets belongs to a type or a default.
    arguments = re.split(r", (?=[*/]|\w+: )", re.sub(r"(?<=\S)=", " = ", text))
    returns = ast.unparse(function.returns) if function.returns else "None"
    ending = ")" if returns == "None" else f") -> {returns}"
    text = f"{name}({', '.join(arguments)}{ending}"
    if len(text) > 100:
        text = "\n".join((f"{name}(", *(f"    {argument}," for argument in arguments), ending))
    return f"```text\n{text}\n```"


def python_class(name: str, kind: type, exported: Sequence[Any]) -> Iterator[str]:
    base = next((base for base in kind.__mro__[1:] if base in exported), None)
    members = statements(kind, base.__mro__ if base else ())
    if "__init__" in members and kind is not fem.Model and members["__init__"][1]:
        yield signature(name, members["__init__"][0])
        yield markdown(members["__init__"][1])
    yield markdown(kind.__doc__)
    if base:
        yield f"It also has everything of {link(base)}."
    attributes = []
    methods = []
    for member, (node, text) in members.items():
        if member.startswith("_") or member == "model_config":
            continue
        if isinstance(node, ast.AnnAssign):
            described = re.search(rf"^ +{member}: ", kind.__doc__ or "", re.MULTILINE)
            if kind is not fem.Model and not described:
                default = f" = {ast.unparse(node.value)}" if node.value else ""
                typed = f"{member}: {ast.unparse(node.annotation)}{default}"
                attributes.append(f"- `{typed}` {one_line(text)}")
        elif any("property" in ast.unparse(decorator) for decorator in node.decorator_list):
            attributes.append(f"- `{member}: {ast.unparse(node.returns)}` {one_line(text)}")
        else:
            methods += [f"### {name}.{member}", signature(member, node), markdown(text)]
    yield "\n".join(line.rstrip() for line in attributes)
    yield from methods


def python_modules(introduction: str, *names: str) -> Iterator[str]:
    yield f"# {code(names)}"
    yield introduction
    for module in map(import_module, names):
        exported = {name: getattr(module, name) for name in module.__all__}
        items = {
            name: item
            for name, item in exported.items()
            if item not in (*INPUT_TABLES, *materials.BUILT_IN)
        }
        for name, item in sorted(items.items(), key=lambda pair: inspect.isclass(pair[1])):
            yield f"## {name}"
            if inspect.isclass(item):
                yield from python_class(name, item, list(items.values()))
            elif get_origin(item) is Annotated:
                yield f"The type of a law's key that is a {name.lower()}."
            else:
                yield signature(name, definition(item))
                yield markdown(item.__doc__)


def commands() -> Iterator[str]:
    yield "# Commands"
    yield (
        "`fibrespan COMMAND --help` prints the same. See also the [exit codes](environment.md), "
        "the [plots](plots.md) and the [other output](output.md)."
    )
    group: Any = typer.main.get_command(app)
    for name, command in {"fibrespan": group, **group.commands}.items():
        rows = []
        usage = [] if command is group else ["fibrespan", name]
        for parameter in command.params:
            if parameter.param_type_name == "argument":
                label = parameter.metavar or parameter.name.upper()
                usage.append(label if parameter.required or "[" in label else f"[{label}]")
            else:
                label = ", ".join((*parameter.opts, *parameter.secondary_opts))
                label += (
                    "" if parameter.is_flag else f" {parameter.metavar or parameter.name.upper()}"
                )
            shown = parameter.default not in (None, False, [], ())
            rows.append(
                (f"`{label}`", f"`{parameter.default}`" if shown else "", one_line(parameter.help))
            )
        yield f"## {name}"
        yield f"```sh\n{' '.join(usage)}\n```" if usage else ""
        yield markdown(command.help)
        yield table(("Argument or flag", "Default", "Meaning"), rows)


def codes_in(source: Path) -> Iterator[str]:
    """The first argument of each warning, where it is a literal, a constant or an f-string."""
    nodes = list(ast.walk(ast.parse(source.read_text(encoding="utf-8"))))
    constants = {
        ast.unparse(node.targets[0]): node.value for node in nodes if isinstance(node, ast.Assign)
    }
    for node in nodes:
        if isinstance(node, ast.Call) and node.args and "warn" in ast.unparse(node.func).lower():
            text = ast.unparse(constants.get(ast.unparse(node.args[0]), node.args[0]))
            literal = re.fullmatch(r"f?'([a-z{}-]+)'", text)
            if literal and ("-" in text or ast.unparse(node.func) == "ModelWarning"):
                yield literal[1]


def warning_codes() -> Iterator[str]:
    yield "# Warning codes"
    yield (
        "A warning's `code` names its kind, and does not change between releases. The page on "
        "[warnings](warnings.md) says when they arise. A part in braces varies."
    )
    files: dict[str, list[str]] = {}
    root = FOLDER.parents[1]
    for source in sorted(path for name in PACKAGES for path in (root / name).rglob("*.py")):
        for name in codes_in(source):
            files.setdefault(name, []).append(source.relative_to(root).as_posix())
    rows = ((f"`{name}`", code(dict.fromkeys(files[name]))) for name in sorted(files))
    yield table(("Code", "Raised in"), rows)


def pages() -> dict[Path, str]:
    """The text of every generated page, by its path."""
    blocks = {
        "model-file": model_file(),
        "materials": material_keys(),
        "study-file": study_file(),
        "quantities": quantities(),
        "commands": commands(),
        "warning-codes": warning_codes(),
        "python-fem": python_modules(
            "The keys of `Model`, and the classes for its tables, are described with the "
            "[model file](model-file.md). Values are in the model's units.",
            "fibrespan.fem",
        ),
        "python-materials": python_modules(
            f"The laws {code(kind.__name__ for kind in materials.BUILT_IN)} take the "
            "[keys of materials](materials.md) as keyword arguments.",
            "fibrespan.materials",
        ),
        "python-design": python_modules(
            "See also the [equations](../theory/design-formulas.md) and their "
            "[ranges](design-formulas.md).",
            "fibrespan.design",
            "fibrespan.fem.capacity",
            "fibrespan.fem.dowel",
        ),
    }
    return {
        FOLDER / f"{name}.md": "\n\n".join(filter(None, (NOTICE, *page))) + "\n"
        for name, page in blocks.items()
    }


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8")
