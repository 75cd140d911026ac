"""One frame, saved in the many ways of Gmsh and Abaqus."""

import struct

import meshio
import numpy as np
import pytest
from pytest import approx

from fibrespan import fem
from fibrespan.fem.model.mesh_file import read_mesh

NODES = {3: (0, 0, 0), 5: (0, 3, 0), 8: (2, 3, 0), 9: (4, 3, 0)}
NAMES = b'$PhysicalNames\n3\n0 1 "foot"\n1 1 "post"\n1 2 "top arm"\n$EndPhysicalNames\n'


class Writer:
    """Writes rows of numbers, by their `struct` codes, as text or in a byte order."""

    def __init__(self, order):
        self.order = order

    def row(self, codes, *numbers):
        if self.order:
            return struct.pack(self.order + codes, *numbers)
        return " ".join(map(str, numbers)).encode() + b"\n"

    def section(self, name, *rows):
        return b"$%s\n%s%s$End%s\n" % (name, b"".join(rows), b"\n" * bool(self.order), name)

    def heading(self, version):
        one = self.row("i", 1) if self.order else b""
        return self.section(b"MeshFormat", b"%s %d 8\n" % (version, bool(self.order)), one)


def format_4(order, names=NAMES, post=(1,), arm=(2,), parametric=False, save_all=False):
    writer = Writer(order)
    row = writer.row
    entities = [row("4Q", 2, 2, 0, 0), row("i3dQi", 1, 0, 0, 0, 1, 1), row("i3dQ", 2, 0, 3, 0, 0)]
    for curve, tags in ((1, post), (2, arm)):
        entities.append(row(f"i6dQ{len(tags)}iQ2i", curve, *[0] * 6, len(tags), *tags, 2, 1, -2))
    nodes = [row("4Q", 2, 4, 3, 9), row("3iQ", 0, 1, 0, 1), row("Q", 3), row("3d", *NODES[3])]
    nodes += [row("3iQ", 1, 2, int(parametric), 3), row("3Q", 5, 8, 9)]
    nodes += [row("4d", *NODES[n], 0.5) if parametric else row("3d", *NODES[n]) for n in (5, 8, 9)]
    elements = [row("4Q", 3 + save_all, 4 + save_all, 1, 5), row("3i3Q", 0, 1, 15, 1, 1, 3)]
    if save_all:
        elements.append(row("3i3Q", 0, 2, 15, 1, 5, 5))
    elements += [row("3i4Q", 1, 1, 1, 1, 2, 3, 5), row("3i7Q", 1, 2, 1, 2, 3, 5, 8, 4, 8, 9)]
    sections = {b"Entities": entities, b"Nodes": nodes, b"Elements": elements}
    body = b"".join(writer.section(name, *rows) for name, rows in sections.items())
    return writer.heading(b"4.1") + names + body


def format_2(order, names=NAMES, post=(1,), arm=(2,), parametric=False, save_all=False):
    writer = Writer(order)
    nodes = [
        writer.row("i3d2id", tag, *point, 1, 2, 0.5)
        if parametric
        else writer.row("i3d", tag, *point)
        for tag, point in NODES.items()
    ]
    cells = [(15, 1, [3]), *((1, tag, [3, 5]) for tag in post)]
    cells += [(1, tag, ends) for ends in ([5, 8], [8, 9]) for tag in arm]
    elements = []
    for number, (kind, tag, ends) in enumerate(cells, 1):
        lead = (kind, 1, 2, number) if order else (number, kind, 2)
        numbers = *lead, 0 if save_all else tag, 7, *ends
        elements.append(writer.row(f"{len(numbers)}i", *numbers))
    body = writer.section(b"ParametricNodes" if parametric else b"Nodes", b"4\n", *nodes)
    body += writer.section(b"Elements", b"%d\n" % len(elements), *elements)
    return writer.heading(b"2.2") + names + body


@pytest.fixture
def read(tmp_path):
    def groups(content, name="frame.msh"):
        (tmp_path / name).write_bytes(content)
        mesh = read_mesh(tmp_path / name)
        points = mesh.points[:, :2].round(9)
        lines = {key: points[mesh.lines[cells]].tolist() for key, cells in mesh.of_lines.items()}
        return lines, {key: points[nodes].tolist() for key, nodes in mesh.of_points.items()}

    return groups


POST, ARM = [[[0, 0], [0, 3]]], [[[0, 3], [2, 3]], [[2, 3], [4, 3]]]
FRAME = {"post": POST, "top arm": ARM}, {"foot": [[0, 0]]}


@pytest.mark.parametrize("order", ["", "<", ">"])
@pytest.mark.parametrize("write", [format_2, format_4])
class TestGmsh:
    @pytest.mark.parametrize("options", [{}, {"arm": (-2,)}, {"parametric": True}])
    def test_options_change_nothing(self, read, write, order, options):
        assert read(write(order, **options)) == FRAME

    def test_groups_without_names_may_overlap(self, read, write, order):
        lines, _ = read(write(order, names=b"", post=(7, 1), arm=(7, 2)))
        assert lines == {"7": POST + ARM, "1": POST, "2": ARM}

    def test_saving_all(self, read, write, order):
        if write is format_4:
            assert read(write(order, save_all=True)) == FRAME
        else:
            with pytest.raises(fem.InputError, match=r"Mesh\.SaveAll"):
                read(write(order, save_all=True))

    def test_a_file_that_is_cut_anywhere_is_refused(self, read, write, order):
        content = write(order)
        for length in range(0, len(content) - 1, 7):
            with pytest.raises(fem.InputError):
                read(content[:length])


@pytest.mark.parametrize("binary", [False, True])
@pytest.mark.parametrize("version", ["2.2", "4.1"])
def test_gmsh_files_of_another_program(read, tmp_path, version, binary):
    (tmp_path / "a.msh").write_bytes(format_4(""))
    mesh = meshio.gmsh.read(tmp_path / "a.msh")
    mesh.point_data["gmsh:dim_tags"] = np.array([[0, 1], [1, 1], [1, 2], [1, 2]])
    meshio.gmsh.write(tmp_path / "b.msh", mesh, version, binary=binary)
    assert read((tmp_path / "b.msh").read_bytes()) == FRAME


def test_binary_vtk_that_ends_without_a_newline(read):
    content = b"# vtk DataFile Version 2.0\nframe\nBINARY\nDATASET UNSTRUCTURED_GRID\n"
    content += b"POINTS 4 double\n" + np.array([*NODES.values()], ">f8").tobytes()
    content += b"\nCELLS 4 11\n" + struct.pack(">11i", 1, 0, 2, 0, 1, 2, 1, 2, 2, 2, 3)
    content += b"\nCELL_TYPES 4\n" + struct.pack(">4i", 1, 3, 3, 3)
    content += b"\nCELL_DATA 4\nSCALARS id int 1\nLOOKUP_TABLE default\n"
    content += struct.pack(">4i", 1, 1, 2, 2)
    assert read(content, "frame.vtk") == ({"id=1": POST, "id=2": ARM}, {"id=1": [[0, 0]]})


def part(name, length):
    return f"""*Part, name={name}
*Node
1, 0., 0.
2, {length}, 0.
*Element, type=B21
1, 1, 2
*Nset, nset=Set-1, generate
1, 2, 1
*Elset, elset=Set-1
1,
*End Part
"""


# The arm is moved to (0, 3) and then turned about that point. A post is turned and then stays.
ASSEMBLY = f"""{part("Post", 3)}{part("Arm", 2)}{part("Unused", 9)}*Assembly, name=Assembly
*Instance, name=Post-1, part=Post
0., 0., 0.
0., 0., 0., 0., 0., 1., 90.
*End Instance
*Instance, name=Arm-1, part=Arm
0., 3., 0.
*End Instance
*Instance, name=Arm-2, part=ARM
4., 3., 0.
4., 3., 0., 4., 3., 1., 180.
*End Instance
*Nset, nset=Set-1, instance=Post-1
1,
*Nset, nset=Tip
Arm-2.1
*Nset, nset=Middle, instance=Arm-1
2
*Nset, nset=Middle, instance=Arm-2
2
*Elset, elset=Arms
Arm-1.Set-1, arm-2.set-1
*Nset, nset=OnArms, elset=Arms
*End Assembly
"""


def test_each_abaqus_instance_has_its_own_place_and_sets(read):
    lines, points = read(ASSEMBLY.encode(), "frame.inp")
    arms = [ARM[0], ARM[1][::-1]]
    assert lines == {
        "Post-1.Set-1": POST,
        "Arm-1.Set-1": arms[:1],
        "Arm-2.Set-1": arms[1:],
        "Arms": arms,
    }
    assert points["Set-1"] == [[0, 0]]
    assert points["Post-1.Set-1"] == POST[0]
    assert points["OnArms"] == [*arms[0], *arms[1]]


def test_an_abaqus_assembly_is_one_structure(tmp_path):
    (tmp_path / "frame.inp").write_text(ASSEMBLY)
    groups = {name: {"section": "s"} for name in ("Post-1.Set-1", "Arms")}
    loads = [{"at": "Tip", "fz": -10}, {"at": "Middle", "fz": -1}, {"member": "Arms", "qz": -2}]
    results = fem.Model(
        units={"length": "m", "force": "kN", "stress": "MPa"},
        geometry="small",
        materials={"e": {"type": "elastic", "E": 30000}},
        sections={"s": {"shape": "rectangle", "material": "e", "width": 0.3, "depth": 0.5}},
        mesh={"file": str(tmp_path / "frame.inp"), "length": "m", "axes": "xy", "groups": groups},
        supports={"foot": {"at": "Set-1", "fix": ["ux", "uz", "ry"]}},
        stages=[{"name": "load", "build": list(groups), "loads": loads}],
    ).run()
    assert results.value("RMy", support="foot") == approx(-(10 * 4 + 1 * 2 + 2 * 4 * 2))


def test_a_set_of_one_part_may_go_by_its_bare_name(read):
    text = ASSEMBLY.replace("part=Post", "part=Arm")
    assert len(read(text.encode(), "frame.inp")[0]["Set-1"]) == 3


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("part=Post", "part=Pier", "no part named 'Pier'"),
        ("instance=Post-1", "instance=Post", "no instance named 'Post'"),
        ("name=Arm-2", "name=arm-1", "used twice"),
        ("Arm-2.1\n", "Arm-2.7\n", r"ARM-2\.7 is used but not defined"),
        ("4., 3., 1., 180.", "4., 3., 0., 180.", "axis of rotation"),
    ],
)
def test_abaqus_refusals(read, old, new, message):
    with pytest.raises(fem.InputError, match=message):
        read(ASSEMBLY.replace(old, new).encode(), "frame.inp")
