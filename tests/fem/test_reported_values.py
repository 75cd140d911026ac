"""What the plots and the report say of totals, losses and ageing, and that it can be read."""

import html
import math
import re
from importlib.resources import files

import pytest
from matplotlib.text import Text
from overprints import overprints
from pytest import approx

from fibrespan import fem
from fibrespan.core.errors import InputError
from fibrespan.fem.output.plots.lettering import Labels, drawing_for_a_page
from fibrespan.fem.output.plots.sheet import Row, sheet
from fibrespan.fem.output.report.ageing import ageing_chapter
from fibrespan.fem.output.report.losses import loss_table
from models import (
    AREA,
    E_TENDON,
    INERTIA,
    SPAN,
    E,
    beam_r,
    loaded,
    of_material,
    point,
    prestressed,
    rigid,
    run,
    straight,
    stressing,
    tendon,
    two_spans,
)


def words(figure):
    return " ".join(text.get_text() for text in figure.findobj(Text)).replace("\n", " ")


@pytest.fixture(scope="module")
def external():
    """Its own moment is greatest at the ends, −200,000, and its total under the load, 210,000."""
    return run(prestressed(tendon("external", straight(200)), loaded(point(3000, fz=-100))))


def test_plots_lead_with_totals_and_say_so(external):
    for kind in ("overview", "forces"):
        text = words(external.plot(kind))
        assert "My_total" in text and "tendons included" in text and "210000" in text
    alone = words(external.plot("forces", section_alone=True))
    assert "in the section alone" in alone and "My_total" not in alone and "210000" not in alone
    assert words(external.plot("forces", stage="stress")).count("zero throughout") == 3
    with pytest.raises(InputError, match="section_alone: give True or False"):
        external.plot("forces", section_alone="no")


def test_the_section_shown_has_the_greatest_total_moment(external):
    text = words(external.plot("section"))
    assert "beam at x = 3000 mm: N_total = 0 kN, My_total = 210000 kN·mm" in text


def test_the_report_gives_totals_before_the_sections_own_forces(external, tmp_path):
    external.report(tmp_path / "report.html", stage="load")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    text = " ".join(html.unescape(re.sub(r"<[^>]*>", " ", page)).split())
    assert 0 < text.index("My_total [kN·mm] 0 210000 beam 3000") < text.index("My [kN·mm]")


def test_losses_leave_out_sleeved_and_transfer_lengths():
    strand = tendon("pretensioned", straight(200), transfer_length=700, debond=[2000, 1000])
    middle, greatest = loss_table(run(prestressed(strand)).solution).rows
    shortening = E_TENDON / E * 1000 * (1 / AREA + 200**2 / INERTIA)
    loss = 100 * shortening / (1 + shortening)
    assert list(middle[3:]) == ["midspan", SPAN / 2, *[approx(1000 - 10 * loss), approx(loss)] * 2]
    assert greatest[3] == "greatest loss" and 2700 <= greatest[4] <= 8300
    assert greatest[6] == approx(loss)


@pytest.mark.parametrize("kind", ["bonded", "unbonded"])
def test_friction_losses_are_given_in_each_span_and_at_the_dead_end(kind):
    cable = tendon(kind, straight(0, end=2 * SPAN), wobble=1e-5)
    keys = rigid(prestressed(cable, span=2 * SPAN, supports=two_spans()))
    rows = loss_table(run(keys).solution).rows
    places = [("midspan", 5000), ("midspan", 15_000), ("greatest loss", 20_000)]
    assert [tuple(row[3:5]) for row in rows] == places
    assert [row[6] for row in rows] == approx(
        [100 * -math.expm1(-1e-5 * x) for _, x in places], 1e-3
    )


def test_a_removed_tendon_is_called_removed():
    cable = tendon("external", straight(100, 0, 4000))
    results = run(prestressed(cable, {"name": "cut", "remove": ["cable"]}))
    row = loss_table(results.solution).rows[0]
    assert list(row[3:]) == ["mid-length", 2000, approx(1000), approx(0, abs=1e-6), "removed", None]


def test_ages_moduli_creep_and_shrinkage_are_those_that_act():
    stages = [
        loaded(point(SPAN, fx=-1000), name="squeeze", days=30),
        {"name": "wait", "days": 970},
    ]
    creep = {"model": "ACI209", "ultimate": 2.0, "ageing": True}
    shrinkage = {"model": "ACI209", "ultimate": 600e-6, "drying_from": 7}
    keys = beam_r(member={"age": 10}, stages=stages)
    results = run(of_material(keys, type="elastic", E=30_000, creep=creep, shrinkage=shrinkage))
    _, first, later = ageing_chapter(results.solution)
    (row,) = first.rows
    *_, stage, age, modulus, coefficient, shrunk, last_age = row
    assert (stage, age, last_age) == ("squeeze", 10, 1010)
    assert shrunk == approx(600 * (1003 / (35 + 1003) - 3 / (35 + 3)), abs=0.1)
    strain = 1e6 / AREA / modulus * (1 + coefficient) + 1e-6 * shrunk
    assert results.value("ux", member="beam", x=SPAN) == approx(-strain * SPAN, rel=0.01)
    assert modulus < 0.95 * 30_000
    assert [tuple(row[:3]) for row in later.rows] == [("beam", "wait", 40)]


def test_labels_keep_clear_of_each_other_of_a_legend_and_of_symbols():
    def paint(axes):
        axes.plot([0, 1], [0, 1], label="a line")
        axes.plot(0.2, 0.2, "s", markersize=12)
        axes.legend(loc="center")
        axes.set(xlim=(0, 1), ylim=(0, 1))
        labels = Labels(axes)
        labels.put((0.2, 0.2), "symbol", (0, 0))
        for index in range(12):
            labels.put((0.5, 0.5), "WWWWWWWW", (index % 2 * 1.8, 0))

    figure = sheet(fem.Model(**beam_r()).definition, "", [Row(4, [paint])])
    assert len(figure.axes[0].texts) == 13 and not overprints(figure)
    assert figure.axes[0].texts[0].xyann[1] > 6


def crowded():
    """Many tendons at few heights, and many stages with long names on one day."""
    tendons = {
        f"WEST WEB CABLE {index}": tendon("bonded", straight(100 + index // 2), force=50 + index)
        for index in range(9)
    }
    stages = [stressing(name, name=f"stressing of {name}") for name in tendons]
    stages.append(loaded(point(5000, fz=-50), days=100, steps=3))
    return fem.Model(**beam_r(tendons=tendons, stages=stages))


@pytest.mark.parametrize("name", ["crowded", "portal_frame", "two_span_bonded", "pretensioned"])
def test_no_text_is_printed_over_another(name):
    path = files("fibrespan.examples") / f"{name}.toml"
    results = (crowded() if name == "crowded" else fem.read_model(path)).run()
    kinds = ["overview", "model", "load-deflection", "history", "forces", "section"]
    kinds += ["tendon", "prestress"] if name != "portal_frame" else []
    assert not [(kind, pair) for kind in kinds for pair in overprints(results.plot(kind))]
    with drawing_for_a_page():
        assert not overprints(results.plot("section"))
