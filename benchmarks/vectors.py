"""Whether the machine code of the fibre loops uses vector instructions."""

import re
from collections.abc import Iterator
from tempfile import TemporaryDirectory

import numpy as np

from .processes import fresh_process

HEADINGS = "Law", "Section", "Vector multiplications", "Fibres at once", "Trial", "Commit"
_LAWS = {"Concrete": {"fc": 30}, "Steel": {"fy": 400}, "Elastic": {"E": 30_000}}
# Multiplications of packed doubles, fused ones included, on x86 and on ARM.
_PACKED = re.compile(r"^\s*(?:v?(?:mul|fn?m(?:add|sub)\d+)pd\s.*|fm(?:ul|la|ls)\b.*\.2d.*)$", re.M)
_LANES = {"zmm": 8, "ymm": 4, "xmm": 2, ".2d": 2}
# A loop's running sum has been vectorised if it starts as a vector of zeros. This tells the
# loop of every iteration from that of the commit, which sums nothing.
_SUM = re.compile(r"phi <\d+ x double> \[ zeroinitializer")
# The commit is vectorised if one block of code both chooses and stores vectors.
_CHOICE, _STORE = re.compile(r"select[a-z ]* <\d+ x i1>"), re.compile(r"store <\d+ x double>")


def _generated_code(law: str, planes: int) -> tuple[str, str]:
    from fibrespan import materials
    from fibrespan.elements.sections import FibreGroup, FibreSections

    material, fibres = getattr(materials, law)(**_LAWS[law]), np.ones(48)
    group = FibreGroup(material, np.arange(1), fibres, fibres, fibres if planes > 1 else None)
    FibreSections(1, [group], planes)  # compiles the loop just as an analysis does
    determine_state = material.kernel()[0]
    return determine_state.inspect_asm(
        determine_state.signatures[-1]
    ), determine_state.inspect_llvm(determine_state.signatures[-1])


def fibre_loops() -> Iterator[list[str]]:
    scalar = []
    # Code that comes from the cache cannot be inspected.
    with TemporaryDirectory() as empty, fresh_process(FIBRESPAN_CACHE_DIR=empty) as call:
        for law in _LAWS:
            for planes, section in enumerate(("plane", "spatial"), start=1):
                assembly, intermediate = call(_generated_code, law, planes)
                packed, sums = _PACKED.findall(assembly), len(_SUM.findall(intermediate))
                lanes = max((n for key, n in _LANES.items() if key in "".join(packed)), default=1)
                blocks = intermediate.split("\n\n")
                commits = any(_CHOICE.search(each) and _STORE.search(each) for each in blocks)
                commit = "no state" if law == "Elastic" else "yes" if commits else "no"
                yield [law, section, str(len(packed)), str(lanes), "yes" if sums else "no", commit]
                if not (packed and sums) or commit == "no":
                    scalar.append(f"{law} ({section})")
    if scalar:
        raise RuntimeError(f"these fibre loops are not vectorised: {', '.join(scalar)}")
