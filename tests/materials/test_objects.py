"""A material object in a model is honoured, or refused by name."""

import ast
import copy
import inspect
import pickle

import pytest
from pytest import approx

from fibrespan import fem, materials
from fibrespan.core.errors import InputError
from fibrespan.materials import Concrete, Steel, Strength
from fibrespan.materials.ageing import EN1992Creep
from fibrespan.materials.concrete import Hoops

HOOPS = {"area": 78.5, "spacing": 80, "fy": 420, "core_diameter": 340}


def in_model(material, length="mm", force="kN", stress="MPa"):
    model = fem.Model(
        units={"length": length, "force": force, "stress": stress},
        materials={"it": material},
        sections={"bar": {"shape": "rectangle", "width": 1, "depth": 1, "material": "it"}},
        members={"bar": {"start": [0, 0], "end": [10, 0], "section": "bar"}},
        supports={"end": {"member": "bar", "x": 0, "fix": ["ux", "uz", "ry"]}},
        stages=[{"name": "rest"}],
    )
    return model.definition.spec.materials["it"]


class S500(Steel):
    fy: Strength = "500 MPa"


class Overstrength(Steel):
    def parameters(self):
        return self.E, 0.0, 1.25 * self.fy


@pytest.mark.parametrize(
    "steel",
    [
        Steel(fy=400).model_copy(update={"fy": 500}),
        Steel(fy=400).model_copy(update={"fy": "0.5 GPa"}, deep=True),
        Steel.model_construct(fy=500),
        Steel.model_validate({"fy": 500}),
        copy.deepcopy(Steel(fy=500)),
        pickle.loads(pickle.dumps(Steel(fy=500))),
        S500(),
        Overstrength(fy=400),
    ],
)
def test_however_it_was_made_it_yields_at_its_own_stress(steel):
    assert in_model(steel).response([0.01])[0] == approx([500])


def test_nested_objects_and_their_copies_are_honoured():
    creep = EN1992Creep(humidity=50).model_copy(update={"humidity": 80})
    hoops = Hoops(**HOOPS).model_copy(update={"fy": 500})
    for concrete in (
        Concrete(fc=40, creep=creep, hoops=hoops),
        Concrete(fc=40).model_copy(update={"creep": creep, "hoops": hoops}),
        {"type": "concrete", "fc": 40, "creep": creep, "hoops": hoops},
    ):
        read = in_model(concrete)
        assert (read.creep.humidity, read.hoops.fy) == (80, 500)


def test_a_later_edit_to_a_given_dict_changes_nothing():
    creep = {"model": "EN1992", "humidity": 50}
    concrete = Concrete(fc=40, creep=creep)
    creep["humidity"] = 90
    assert in_model(concrete).creep.humidity == 50


class Built(Steel):
    def __init__(self):
        super().__init__(fy=355)


class Slower(EN1992Creep):
    pass


@pytest.mark.parametrize(
    ("material", "units", "words"),
    [
        (Concrete(fc=40), {"stress": "ksi"}, 'materials.it: Concrete: fc: .*"40 MPa".*dict'),
        (Concrete(fc=40), {"stress": "KSI"}, '"40 MPa"'),
        (Concrete(fc="40 MPa", Gf=0.1), {}, 'Gf: .*"0.1 N/mm"'),
        (Concrete(fc=40, hoops=HOOPS), {"length": "m"}, 'hoops.spacing: .*"80 mm"'),
        ({"type": "concrete", "fc": 6, "hoops": Hoops(**HOOPS)}, {"stress": "ksi"}, '"420 MPa"'),
        (Steel(fy="1 ksi").model_copy(update={"fy": 50}), {"stress": "ksi"}, '"50 MPa"'),
        (Steel(fy=400).model_copy(update={"Fy": 500}), {}, "unknown key 'Fy'"),
        (Steel(fy=400).model_copy(update={"fy": -1}), {}, "fy: must be greater"),
        (Steel(fy=400, alpha=None), {}, "alpha=None"),
        (materials.Elastic(E=1).without_tension(), {}, "would lose '_opens'"),
        (Built(), {}, "Built: .*'__init__'"),
        ({"type": "concrete", "fc": 40, "creep": Slower(humidity=50)}, {}, "Slower: only"),
    ],
)
def test_what_a_model_would_not_honour_is_refused(material, units, words):
    with pytest.raises(InputError, match=words):
        in_model(material, **units)


def test_the_same_meaning_works_in_any_units():
    assert in_model(Concrete(fc=40, eps_cu=0.003, density=2400), "m", "kN", "N/mm2").fc == 40
    assert in_model(Concrete(fc="40 MPa", ft=0), "in", "kip", "ksi").fc == 40
    assert in_model(S500(), stress="ksi").fy == 500
    from_ksi = in_model({"type": "steel", "fy": 60}, stress="ksi")
    assert in_model(from_ksi, stress="ksi").fy == from_ksi.fy
    with pytest.raises(InputError, match='"60 ksi"'):
        in_model(from_ksi)


@pytest.mark.parametrize("law", materials.BUILT_IN)
def test_the_signature_for_type_checkers_has_every_key(law):
    tree = ast.parse(inspect.getsource(law))
    (init,) = (node for node in ast.walk(tree) if getattr(node, "name", "") == "__init__")
    shared = eval(ast.unparse(init.args.kwarg.annotation.slice), vars(inspect.getmodule(law)))
    keys = {argument.arg for argument in init.args.kwonlyargs} | set(shared.__annotations__)
    refused = {"creep"} if law is materials.ThreeElement else set()
    assert keys == set(law.model_fields) - {"type"} - refused
