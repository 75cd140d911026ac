"""A model gives the same result however it was saved or spelled, and all its faults at once."""

import json
import tomllib
from importlib.resources import files

import pytest

from fibrespan import fem
from fibrespan.fem.model.input.text import decode_text

CLEAN = """title = "Beam"
units = { length = "mm", force = "kN", stress = "MPa" }

[materials]
concrete = { type = "concrete", fc = "35 MPa", curve = "en1992" }
rebar = { type = "steel", fy = 500 }

[sections.main]
shape = "rectangle"
material = "concrete"
width = 300
depth = 600
net = true
bars = [
  { material = "rebar", diameter = 25, z = 50 },  # [bottom]
  { material = "rebar", diameter = 12, z = 550 },
]

[members.beam]
start = [0, 0]
end = ["8 m", 0]
section = "main"

[supports]
left = { member = "beam", x = 0, fix = ["ux", "uz"] }
right = { member = "beam", x = 8000, fix = ["uz"] }

[[stages]]
name = "first"

[[stages]]
name = "test"
until = "failure"

[[stages.loads]]
member = "beam"
x = 4000
fz = -1

[[stages.loads]]
member = "beam"
x = 2000
my = "1 kN*m"

[probes]
deflection = { quantity = "uz", member = "beam", x = 4000 }
"""
JAPANESE = {"members.beam": "members.主桁", '"beam"': '"主桁"', "Beam": "単純梁の表示 ソ"}
SIGNS = {"35 MPa": "35 N/mm²", "kN*m": "kN·m", "Beam": "Poutre d’essai, béton"}


def changed(changes):
    text = CLEAN
    for old, new in changes.items():
        assert old in text
        text = text.replace(old, new)
    return text


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", name="beam.toml"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return fem.read_model(tmp_path / name)

    return read


def faults(read, text, name="beam.toml"):
    with pytest.raises(fem.InputError) as error:
        read(text, name=name)
    return [line.partition(f"{name}: ")[2] for line in str(error.value).splitlines()]


@pytest.mark.parametrize(
    ("changes", "encoding"),
    [(JAPANESE, each) for each in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp932")]
    + [(SIGNS, "cp1252"), ({"Beam": "Балка", "title": "# encoding: cp1251\ntitle"}, "cp1251")],
)
def test_an_encoding_changes_nothing(read, changes, encoding):
    text = changed(changes)
    expected = tomllib.loads(text.replace("members.主桁", 'members."主桁"'))
    assert read(text.replace("\n", "\r\n"), encoding).to_dict() == expected


@pytest.mark.parametrize(
    "text", ["桁", "梁", "柱", "鋼", "床版", "PC鋼材", "コンクリート", "荷重,変位"]
)
def test_a_few_japanese_letters_are_not_taken_for_western_ones(text):
    assert decode_text(f'a = "{text}"'.encode("cp932")) == f'a = "{text}"'


@pytest.mark.parametrize("text", ["N/mm²", "20 °C", "Träger", "größe", "l’acier", "“A” – B", "µm"])
def test_a_few_western_letters_are_not_taken_for_japanese_ones(text):
    assert decode_text(f'a = "{text}"'.encode("cp1252")) == f'a = "{text}"'


@pytest.mark.parametrize(
    ("text", "encoding"), [("Балка", "cp1251"), ("混凝土梁", "gbk"), ("콘크리트", "cp949")]
)
def test_another_code_page_is_not_guessed(text, encoding):
    with pytest.raises(fem.InputError, match=r"line 2 is not UTF-8.*# encoding"):
        decode_text(f'\na = "{text}"'.encode(encoding))


def test_letter_case_and_wide_characters_change_nothing(read):
    changes = {'type = "concrete"': 'Type = "Concrete"', "fc =": "Fc =", "en1992": "EN1992"}
    changes |= {'"uz"': '"UZ"', "failure": "Failure", "[supports]": "[Supports]", "fz": "FZ"}
    changes |= {'"kN"': '"KN"', "35 MPa": "35 Mpa", "true": "True", "8 m": "８ ｍ"}
    changes |= {"width = 300": "width\u3000=\u00a0300"}
    assert read(changed(changes)) == read(CLEAN)


def test_a_name_that_is_like_a_keyword_keeps_its_case(read):
    changes = {"rebar": "Steel", "main": "Rectangle", '"first"': '"Failure"', "fc =": "FC ="}
    keys = read(changed(changes)).to_dict()
    assert (list(keys["materials"]), list(keys["sections"])) == (
        ["concrete", "Steel"],
        ["Rectangle"],
    )
    assert keys["stages"][0]["name"] == "Failure"


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("fy = 500", "fy = 500, Fy = 400", "unknown key 'Fy'"),
        ('"uz", member = "beam", x = 4000', '"rz", support = "left"', "no quantity 'rz'"),
        ('"uz", member', '"Ry", member', "no quantity 'Ry'"),
        ("1 kN*m", "1 mN*m", "unknown unit 'mN'"),
        ('section = "main"', 'section = "Main"', "no section named 'Main'"),
    ],
)
def test_case_that_may_carry_a_meaning_is_not_changed(read, old, new, said):
    (fault,) = faults(read, changed({old: new}))
    assert said in fault


FAULTS = [  # what is changed, the fault's line, and its words
    ("fy = 500", "fy = -500", 6, "fy: must be greater"),
    ("z = 550", "z = 650", 16, "bar 2"),
    ("x = 0, fix", "x = 0, fixx", 25, "unknown key 'fixx'"),
    ("x = 8000", "x = 9000", 26, "is off member"),
    ('"beam"\nx = 4000', '"baem"\nx = 4000', 36, "no member named 'baem'"),
    ("1 kN*m", "1 kN", 43, "a moment is needed"),
    ('"beam", x = 4000', '"beam", x = -5', 46, "is off member"),
]


@pytest.mark.parametrize("chosen", [FAULTS, *([each] for each in FAULTS)])
def test_every_fault_is_listed_once_with_its_line(read, chosen):
    found = faults(read, changed({old: new for old, new, *_ in chosen}))
    assert len(found) == len(chosen)
    for fault, (*_, line, said) in zip(found, chosen, strict=True):
        assert fault.startswith(f"line {line}: ")
        assert said in fault


def test_an_unknown_key_hides_nothing_in_its_own_table(read):
    changes = {"width": "widht", "600": "-600", "diameter = 12": "dia = 12", "[probes]": "[probs]"}
    changes |= {'material = "concrete"': 'material = "concret"', '"beam", x = 4000': '"b", x = 0'}
    lines = [fault.partition(":")[0] for fault in faults(read, changed(changes))]
    assert lines == [f"line {number}" for number in (10, 11, 12, 16, 45, 46)]


def test_json_faults_have_their_lines(read):
    text = json.dumps(tomllib.loads(changed({"z = 550": "z = 650", "fz": "fzz"})), indent=1)
    text = text.replace('"Beam"', "null").replace('"fy": 500', '"fy": 500, "fy": 400')
    lines = text.split("\n")
    shown = [lines[int(f.partition(":")[0][5:]) - 1].strip() for f in faults(read, text, "a.json")]
    assert shown == ['"title": null,', '"fy": 500, "fy": 400', "{", '"fzz": -1']


def test_several_faults_of_syntax_are_listed(read):
    found = faults(read, changed({"width = 300": "width = 300 mm", "fz = -1": "fz = -1,5"}))
    assert ["line 11," in found[0], "goes in quotes" in found[0], "line 38," in found[1]] == [1] * 3


def test_quotes_that_are_never_closed_have_their_line(read):
    (fault,) = faults(read, changed({'"first"': "'first"}))
    assert fault.startswith("line 29: ")


def test_utf_8_with_a_stray_byte_is_not_taken_for_a_code_page():
    with pytest.raises(fem.InputError, match="line 1 is not UTF-8"):
        decode_text(b"# \xe9 \n" + "béton".encode())


def test_a_faulty_deck_hides_no_other_table_and_its_members_are_not_missed(read):
    text = (files("fibrespan.examples") / "composite_deck.toml").read_text(encoding="utf-8")
    for key in ("fc", "spacing", "quantity"):
        text = text.replace(f"{key} =", f"{key}x =", 1)
    assert [fault.split("'")[1] for fault in faults(read, text)] == ["fcx", "spacingx", "quantityx"]
