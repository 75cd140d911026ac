"""A staged bridge as a user would write it. It is both run and type-checked."""

from typing import Any, assert_type

import numpy as np
import pandas as pd

from fibrespan import fem, materials

profile = pd.DataFrame({"x": [0, 15, 30], "e": [0, 0.4, 0], "flat": [False, True, False]})
finishes = [
    fem.LineLoad(name="surfacing", member="span", qz="-12 kN/m"),
    fem.PointLoad(member="span", x="15 m", fz=-100),
]
model = fem.Model(
    title="Staged bridge",
    units=fem.Units(length="m", force="kN", stress="MPa"),
    materials={
        "concrete": {"type": "elastic", "E": "35 GPa", "density": 2500},
        "rebar": materials.Steel(fy=500),
        "strand": {"type": "strand", "fpu": 1860},
    },
    sections={
        "girder": fem.Section(
            parts=[
                fem.Rectangle(name="web", material="concrete", width="500 mm", depth=1.5),
                fem.Polygon(
                    name="slab",
                    material="concrete",
                    points=np.array([[-1, 0], [1, 0], [1, 0.2], [-1, 0.2]]),
                    z=1.5,
                    bars=[fem.Bar(material="rebar", diameter="16 mm", count=10, depth=0.05)],
                ),
            ]
        )
    },
    members={
        "span": fem.Member(
            start=(0, 0),
            end=["30 m", 0],
            section="girder",
            interface=fem.Interface(part="slab", spacing=0.2, connector={"stiffness": "900 kN/mm"}),
        )
    },
    supports={
        "left": fem.Support(member="span", x=0, fix=["ux", "uz"]),
        "right": fem.Support(at=np.array([30.0, 0.0]), springs=fem.Springs(uz="800 kN/mm")),
        "prop": {"member": "span", "x": 15, "fix": ["uz"]},
    },
    tendons={
        "cable": fem.Tendon(
            type="bonded",
            member="span",
            material="strand",
            area="2700 mm2",
            force=3000,
            points=profile,
            anchor_set="6 mm",
        )
    },
    stages=[
        fem.Stage(name="web", stress=[fem.Jacking(tendon="cable", force="3.2 MN")]),
        fem.Stage(name="slab", build=["span.slab"], days="2 days"),
        fem.Stage(name="open", remove=["prop"], loads=finishes),
    ],
    probes={"sag": fem.Probe(quantity="uz", member="span", x=15)},
)
assert_type(model.members["span"].section, str)
assert_type(model.tendons["cable"].points[0], fem.TendonPoint)
assert_type(model.tendons["cable"].force, float | str)
assert_type(model.members["span"].interface, fem.Interface | None)
assert_type(model.units.length, str)
stronger = model.tendons["cable"].replace(force="3.1 MN")
assert_type(model.replace(title="Stronger", tendons=model.tendons | {"cable": stronger}), fem.Model)
keys: dict[str, Any] = model.to_dict()
same = fem.Model(**keys)
same = fem.Model(
    units=model.units,
    materials=model.materials,
    sections=model.sections,
    members=model.members,
    supports=model.supports,
    tendons=model.tendons,
    stages=model.stages,
    probes=model.probes,
    title=model.title,
)
