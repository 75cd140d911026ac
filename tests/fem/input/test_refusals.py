"""Bad input is refused before any analysis, naming the item, then the fault, then the cure."""

import re

import pytest

from fibrespan import fem
from models import SPAN, clamp, loaded, pin, point, prestressed, roller, straight, tendon

SECTION, BEAM, CABLE = "sections.main", "members.beam", "tendons.cable"
LOAD, POINT = "stages.1.loads.0", "tendons.cable.points.1"
STATED = {"shape": "properties", "material": "elastic", "area": 1e5, "inertia": 3e9}
PART = {"shape": "rectangle", "material": "elastic", "width": 200, "depth": 300}
TEE = PART | {"shape": "tee", "width": None, "flange_width": 500, "flange_thickness": 50}
APART = [PART | {"name": str(z), "depth": 100, "z": z} for z in (0, 500)]
BAR = {"material": "strand", "area": 100, "z": 50}
NO_TENDON = {"tendons": {}, "stages.0.stress": []}
TRUSS = NO_TENDON | {f"{BEAM}.type": "truss", LOAD: point(SPAN, fx=1)}
EXTERNAL = {f"{CABLE}.type": "external"}
PRETENSIONED = {f"{CABLE}.type": "pretensioned"}
HINGED = NO_TENDON | {f"{BEAM}.hinges": [4000], "supports.left": clamp(0)}
SUNLIT = {"member": "beam", "temperature_top": 9, "temperature_bottom": 0}
WITH_ALPHA = {"materials.elastic.alpha": 1e-5}


def other(start, end, **keys):
    return {"members.other": {"start": start, "end": end, "section": "main", **keys}}


def probe(quantity, **place):
    return {"probes": {"it": {"quantity": quantity, **place}}}


# The changes to a sound model, and the words of the message in order, parted by " … ".
KEYS_AND_VALUES = [
    ({"membrs": {}}, "unknown key 'membrs' … did you mean 'members'"),
    ({f"{SECTION}.widht": 1}, "sections.main … 'widht' … did you mean 'width'"),
    ({f"{SECTION}.depth": None}, "sections.main … 'depth' is missing; add"),
    ({f"{SECTION}.depth": "6 kN"}, "sections.main.depth … a length is needed"),
    ({f"{SECTION}.depth": float("nan")}, "sections.main.depth … finite"),
    ({f"{SECTION}.depth": -1}, "sections.main.depth … greater than zero"),
    ({f"{SECTION}.depth": True}, "sections.main.depth … give a length"),
    ({f"{SECTION}.shape": "rect"}, "sections.main … did you mean 'rectangle'"),
    ({"materials.strand.type": "steal"}, "materials.strand … did you mean 'steel'"),
    ({"units": None}, "'units' is missing; add"),
    ({"units.force": "kg"}, "units.force … kgf"),
    ({"format": 2}, "format … upgrade"),
    ({"geometry": "larg"}, "geometry … did you mean 'large'"),
    ({"stages": []}, "stages … at least 1"),
    ({f"{BEAM}.end": [0, 0]}, "members.beam … no length; give"),
    ({f"{BEAM}.end": [1, 0, 0]}, "members.beam … all its points as [x, z]"),
    ({f"{BEAM}.elements": 0}, "members.beam.elements … 1"),
    ({f"{BEAM}.axis": "tp"}, "members.beam.axis … did you mean 'top'"),
    (TRUSS | {f"{BEAM}.hinges": ["end"]}, "members.beam … remove 'hinges'"),
    ({"supports.left.x": None}, "supports.left … 'member' and 'x', or with 'at'"),
    ({"supports.left.fix": ["uy"]}, "supports.left … holds nothing … list"),
    ({"supports.left.springs": {"uz": 1}}, "supports.left … keep one"),
    ({f"{LOAD}.fy": 1}, "loads[0] … 'fy' … remove it"),
    ({f"{LOAD}.Fz": 1}, "loads[0] … did you mean 'fz'"),
    ({LOAD: SUNLIT | {"part": "slab"}}, "loads[0] … whole section … 'part'; remove"),
    ({f"{LOAD}.qz": 1}, "loads[0] … separate entries"),
    ({f"{LOAD}.fz": None}, "loads[0] … no size; add"),
    ({LOAD: {"member": "beam", "x": 5, "qz": 1}}, "loads[0] … x = [from, to]"),
    ({LOAD: SUNLIT | {"temperature": 1}}, "loads[0] … give either"),
    ({"stages.0.until": "failure"}, "stages[0] … add 'loads'"),
    ({"stages.1.until": "fail"}, "stages[1].until … did you mean 'failure'"),
]
NAMES = [
    ({f"{SECTION}.material": "elastc"}, "sections.main … did you mean 'elastic'"),
    ({f"{SECTION}.bars": [BAR | {"material": "b"}]}, "sections.main … no material named 'b'"),
    ({f"{BEAM}.section": "man"}, "members.beam … did you mean 'main'"),
    ({"supports.left.member": "bem"}, "supports.left … did you mean 'beam'"),
    ({f"{CABLE}.member": ["beam", "b"]}, "tendons.cable … no member named 'b'"),
    ({f"{CABLE}.grout": "lod"}, "tendons.cable.grout … did you mean 'load'"),
    ({"stages.0.stress": ["cabel"]}, "stage 'stress' … did you mean 'cable'"),
    ({"stages.0.name": "load"}, "stage 'load' … rename"),
    ({LOAD: {"support": "lft", "uz": 1}}, "stage 'load', loads[0] … did you mean 'left'"),
    ({"stages.1.until": {"probe": "p", "value": 1}}, "stage 'load', until … no probe named 'p'"),
    (probe("Rz", support="lft"), "probes.it … did you mean 'left'"),
]
SECTIONS = [
    ({f"{SECTION}.bars": [BAR | {"z": 650}]}, "sections.main: bars[0] … outside … 0 to 600 mm"),
    ({f"{SECTION}.bars": [BAR, BAR | {"y": 101}]}, "sections.main: bars[1] … outside … move"),
    ({f"{SECTION}.bars": [BAR | {"area": "1 m2"}]}, "sections.main … check their units"),
    ({f"{SECTION}.bars": [BAR | {"depth": 5}]}, "bars[0] … one of 'z' and 'depth'"),
    ({SECTION: TEE | {"web_width": 600}}, "sections.main … reduce 'web_width'"),
    ({SECTION: TEE | {"web_width": 9, "depth": 50}}, "sections.main … raise 'depth'"),
    ({SECTION: {"parts": [PART, PART | {"z": 300}]}}, "sections.main … 'name'"),
    ({SECTION: {"parts": [PART | {"z": 300}]}}, "sections.main … lowest part at z = 0"),
    (
        {
            SECTION: {
                "shape": "polygon",
                "material": "elastic",
                "points": [[0, 0], [1, 1], [1, 0], [0, 1]],
            }
        },
        "sections.main … in order",
    ),
    ({SECTION: STATED | {"inertia": None}}, "members.beam … add 'inertia' to section 'main'"),
    (
        {SECTION: STATED, "materials.elastic": {"type": "concrete", "fc": 30}},
        "members.beam … nonlinear … a shape",
    ),
    ({SECTION: STATED, f"{BEAM}.axis": "top"}, "members.beam … add 'depth'"),
    ({SECTION: STATED, "supports.left.z": 0}, "supports.left … add 'depth'"),
    ({SECTION: STATED, POINT: {"x": SPAN, "z": 5}}, "tendons.cable … add 'depth'"),
    (NO_TENDON | WITH_ALPHA | {SECTION: STATED, LOAD: SUNLIT}, "loads[0] … add 'depth'"),
    (probe("stress", member="beam", x=0, z=5) | {SECTION: STATED}, "probes.it … add 'depth'"),
]
PLACES = [
    ({"supports.right.x": 10_100}, "supports.right … off member 'beam'; give x from 0 to 10000 mm"),
    ({"supports.right": {"at": [SPAN, 50], "fix": ["uz"]}}, "supports.right … no member … move"),
    ({f"{BEAM}.hinges": [-50]}, "members.beam.hinges … off member"),
    ({f"{LOAD}.x": -50}, "stage 'load', loads[0] … off member"),
    ({LOAD: {"member": "beam", "x": [0, 2e4], "qz": 1}}, "loads[0] … off member"),
    (other([9, -9], [9, 9]) | {LOAD: {"at": [9, 0], "fz": 1}}, "loads[0] … unjoined … choose"),
    (TRUSS | {LOAD: point(500, fz=1)}, "loads[0] … truss 'beam' … move"),
    (TRUSS | other([500, 0], [500, 900]), "members.other … middle of truss 'beam' … split"),
    ({"supports.more": roller(0)}, "supports.more … 'left' already fixes uz … remove"),
    (
        {f"{BEAM}.hinges": ["start"], f"{BEAM}.start_offset": [0, 0.5]},
        "members.beam … hinge and an offset … rigid",
    ),
    (HINGED | {"supports.more": roller(4000) | {"z": 0}}, "supports.more … at a hinge … move"),
    (HINGED | {LOAD: point(4000, my=1)}, "loads[0] … at a hinge … move"),
    (HINGED | {"supports.more": clamp(4000)}, "supports.more … at a hinge … move"),
    (HINGED | other([4000, 0], [4000, 900]), "members.other … at a hinge … split"),
    (TRUSS | {LOAD: {"at": [0, 0], "my": 1}}, "loads[0] … nothing resists a moment; put"),
    (other([0, 900], [900, 900]), "mechanism: member 'other' … members meet"),
]
STAGES = [
    ({LOAD: {"support": "right", "ux": 1}}, "loads[0] … 'right' does not hold ux … add"),
    ({LOAD: SUNLIT}, "loads[0] … 'elastic' … add 'alpha'"),
    (WITH_ALPHA | {LOAD: SUNLIT}, "loads[0] … 'strand' … add 'alpha'"),
    ({LOAD: {"tendon": "cable", "temperature": 1}}, "loads[0] … 'strand' … add 'alpha'"),
    (TRUSS | WITH_ALPHA | {LOAD: SUNLIT}, "loads[0] … does not bend; give"),
    ({"stages.1.until": "failure"}, "stage 'load' … never fail; use"),
    (
        {
            "geometry": "large",
            "stages.0": loaded(point(9, fz=1), name="a", stress=["cable"], until="failure"),
        },
        "stage 'a' … make this the last",
    ),
    ({"geometry": "large", "stages.1.until": "failure", f"{LOAD}.fz": 0}, "stage 'load' … zero"),
    (
        probe("Rz", support="left") | {"stages.1.until": {"probe": "it", "value": "1 mm"}},
        "stage 'load', until.value … a force is needed",
    ),
    (probe("uz", member="beam", x=2e4), "probes.it … off member"),
    (probe("force", tendon="cable", x=2e4), "probes.it … off tendon 'cable'; give x"),
    (probe("stress", member="beam", x=0, z=700), "probes.it … no material … 0 to 600 mm"),
    (
        probe("stress", member="beam", x=0, z=300)
        | {
            SECTION: {
                "parts": [
                    PART | {"name": "a"},
                    PART | {"name": "b", "z": 300, "material": "strand"},
                ]
            }
        },
        "probes.it … 'a' and 'b' meet … 'part'",
    ),
]
WEAK = {"materials.strand": {"type": "strand", "fpu": 1860}}
TENDONS = [
    ({f"{POINT}.e": 310}, "tendons.cable … leaves the section … x = 10000 mm … keep it between"),
    ({f"{POINT}.mid": 320}, "tendons.cable … leaves the section … x = 5000 mm"),
    (WEAK | {f"{CABLE}.force": 1900}, "tendons.cable … strength, 1860 kN … lower 'force'"),
    (WEAK | {"stages.0.stress": [{"tendon": "cable", "force": 1900}]}, "stage 'stress' … lower"),
    ({"materials.strand": {"type": "steel", "fy": 900}}, "tendons.cable … 900 kN … lower"),
    ({f"{CABLE}.points.0.x": SPAN, f"{POINT}.x": 5}, "tendons.cable.points: points[1] … in order"),
    (PRETENSIONED | {f"{CABLE}.area": 1}, "tendons.cable … twice its length; raise 'area'"),
    ({SECTION: {"parts": APART}}, "tendons.cable … keep it inside a part"),
    ({f"{CABLE}.friction": -0.1}, "tendons.cable.friction … not be negative; give"),
    ({f"{CABLE}.wobble": -1e-6}, "tendons.cable.wobble … not be negative"),
    ({f"{CABLE}.anchor_set": -1}, "tendons.cable.anchor_set … not be negative"),
    ({f"{CABLE}.force": -1}, "tendons.cable.force … not be negative"),
    ({f"{POINT}.x": 10_100}, "tendons.cable: points[1] … give x from 0 to 10000 mm"),
    ({f"{POINT}.z": 5}, "points[1] … exactly one of"),
    ({f"{POINT}.y": 5}, "points[1] … remove it"),
    ({f"{POINT}.x": 1}, "tendons.cable … too short … check"),
    (EXTERNAL | {f"{POINT}.x": 1}, "tendons.cable: points 1 and 2 … one deviator"),
    (EXTERNAL | {f"{POINT}.mid": 1}, "tendons.cable … remove 'mid' from points[1]"),
    (EXTERNAL | {f"{CABLE}.wobble": 1e-6}, "tendons.cable … 'wobble' … remove"),
    (
        EXTERNAL | {f"{CABLE}.deviators": "locked", f"{CABLE}.service_friction": 0.1},
        "tendons.cable … remove 'service_friction'",
    ),
    (
        EXTERNAL | {f"{BEAM}.hinges": [4000], "supports.left": clamp(0), f"{POINT}.x": 4000},
        "tendons.cable, points[1] … at a hinge … move",
    ),
    ({f"{BEAM}.hinges": [4000]}, "tendons.cable … cross the hinge … anchor"),
    ({f"{CABLE}.duct": 390}, "tendons.cable … duct"),
    ({f"{CABLE}.duct": 100, f"{POINT}.e": 290}, "tendons.cable … duct"),
    ({f"{CABLE}.duct": 20}, "tendons.cable … 'duct' … diameter"),
    ({"materials.strand": {"type": "concrete", "fc": 30}}, "tendons.cable … steel or FRP"),
    ({f"{CABLE}.member": ["beam", "beam"]}, "tendons.cable … list each once"),
    ({f"{BEAM}.type": "truss"}, "tendons.cable … truss 'beam'; make"),
    (
        other([SPAN, 0], [2e4, 0]) | {f"{CABLE}.member": ["other", "beam"]},
        "tendons.cable … 'beam' does not start where 'other' ends; list",
    ),
    (
        other([2e4, 0], [SPAN, 0]) | {f"{CABLE}.member": ["beam", "other"]},
        "tendons.cable … opposite directions; swap",
    ),
    (
        other([SPAN, 0], [SPAN, 900]) | {f"{CABLE}.member": ["beam", "other"]},
        "tendons.cable … sharp corner … anchor",
    ),
    (PRETENSIONED | {f"{CABLE}.debond": 5000}, "tendons.cable … shorten 'debond'"),
    (PRETENSIONED | {"stages.1.stress": ["cable"]}, "stage 'load' … list it once"),
    ({"stages.0.stress": []}, 'tendons.cable … add stress = ["cable"]'),
    ({"stages.1.stress": ["cable"]}, "stage 'load' … grouted … grout = \"load\""),
    ({"stages.0.stress": [["cable", "cable"]]}, "stage 'stress' … list it once"),
]
CASES = KEYS_AND_VALUES + NAMES + SECTIONS + PLACES + STAGES + TENDONS


def changed(changes):
    sound = prestressed(tendon("bonded", straight(100)), loaded(point(5000, fz=-100)))
    keys = fem.Model(**sound).to_dict()
    for path, value in changes.items():
        *parents, last = (int(step) if step.isdigit() else step for step in path.split("."))
        table = keys
        for step in parents:
            table = table[step]
        table[last] = value
    return keys


@pytest.mark.parametrize(("changes", "words"), CASES, ids=[words for _, words in CASES])
def test_it_is_refused_with_its_item_and_cure(changes, words):
    keys = changed(changes)
    with pytest.raises(fem.InputError, match=".*".join(map(re.escape, words.split(" … ")))):
        fem.Model(**keys).check()


def test_faults_that_can_be_found_together_come_together():
    with pytest.raises(fem.InputError) as refusal:
        fem.Model(**changed({"supports.left": pin(-50), f"{POINT}.e": 400}))
    items = [line.split(":")[0] for line in str(refusal.value).splitlines()]
    assert items == ["supports.left", "tendons.cable"]


@pytest.mark.parametrize(
    ("changes", "item"),
    [
        ({"stages": [loaded({"member": "beam", "qz": "-1 kN"})]}, "stages[0].loads[0].qz"),
        ({"stages": [loaded({"member": "beam", "qz": [1, "1 kN"]})]}, "stages[0].loads[0].qz[1]"),
        ({f"{CABLE}.member": 5}, "tendons.cable.member"),
    ],
)
def test_one_fault_is_told_once(changes, item):
    with pytest.raises(fem.InputError) as refusal:
        fem.Model(**changed(changes))
    items = [line.split(":")[0] for line in str(refusal.value).splitlines()]
    assert items == [item]
