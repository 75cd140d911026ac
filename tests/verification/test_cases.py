"""What every registered case must satisfy."""

import re
from functools import cache

import pytest

from fibrespan import verification
from fibrespan.verification.page import write_page
from fibrespan.verification.report import tally

pytestmark = pytest.mark.parametrize("name", verification.CASES)
outcome_of = cache(verification.run_case)


def test_no_comparison_fails(name):
    records = outcome_of(name).records()
    assert records
    assert [record for record in records if record["verdict"] == "fails"] == []


def test_each_quantity_is_named_once(name):
    quantities = [record["quantity"] for record in outcome_of(name).records()]
    assert len(set(quantities)) == len(quantities)


def test_the_page_shows_every_plot(name, tmp_path):
    page = write_page(outcome_of(name), tmp_path).read_text(encoding="utf-8")
    images = re.findall(r"!\[.*\]\((.*)\)", page)
    assert len(images) == len(outcome_of(name).findings.plots)
    assert all((tmp_path / image).read_bytes().startswith(b"\x89PNG") for image in images)


def test_the_manual_has_the_present_tally(name, pytestconfig):
    page = pytestconfig.rootpath / "docs" / "validation" / "computed" / f"{name}.md"
    assert tally(outcome_of(name)) in page.read_text(encoding="utf-8")
