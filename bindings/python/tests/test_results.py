import html
import json
import pickle
import re
import shutil
from pathlib import Path

import pytest

import shoal

RELEASE_1 = Path(__file__).with_name("release-1")


@pytest.fixture(scope="module")
def result():
    return shoal.run(replicates=100)


def test_prints_its_conclusion_in_pythons_words(result):
    assert result.conclusion.startswith("The real stocks fell lower")
    assert '`shoal.sweep("nulls")`' in result.conclusion
    assert "".join(result.conclusion.split()) in "".join(repr(result).split())
    assert "--" not in repr(result)


def test_the_reasons_in_its_report_are_in_pythons_words_too(series):
    result = shoal.catch_msy(series.drop(index=5), stock=["*01", "*02"], replicates=2e4)
    assert "--from" in result.left_out.loc[0, "reason"]
    assert "start later with `from_year`</td>" in result.to_html()


def test_shows_its_report_in_a_notebook(result):
    page = re.fullmatch('<iframe [^>]*srcdoc="([^"<>]*)"></iframe>', result._repr_html_())[1]
    assert html.unescape(page) == result.to_html()
    assert "shoal.run(replicates=100)" in result.to_html()
    assert result.figures()["curve-minimum"]._repr_svg_() in result.to_html()


def test_has_its_tables_and_fields_as_attributes(result):
    assert result.statistics.dtypes[["p", "replicates"]].tolist() == ["float64", "int64"]
    assert result.fits["total_biomass"].dtype == bool
    assert result.left_out.empty and list(result.left_out) == ["stock", "reason"]
    assert {"statistics", "fitted_sigma"} <= set(dir(result))
    result.to_dict()["config"].clear()
    assert result.config["replicates"] == 100
    with pytest.raises(AttributeError, match="Its tables are: statistics"):
        _ = result.statistic


def test_saving_loses_nothing(result):
    result.save("folder")
    result.save("folder")
    other = shoal.run(replicates=50)
    with pytest.raises(shoal.InputError, match="^folder: .* other results.*`overwrite=True`"):
        other.save("folder")
    Path("folder/statistics.csv").write_text("my notes")
    with pytest.warns(shoal.ShoalWarning, match="statistics.csv"):
        other.save("folder", overwrite=True)
    assert shoal.load("folder").replicates == 50
    assert "my notes" in [file.read_text() for file in Path("folder").rglob("*") if file.is_file()]


def test_the_program_draws_the_same_report_from_a_saved_folder(result, program):
    report = result.save("folder", figure_width="single") / "report.html"
    saved = report.read_text()
    program("report", "folder", "--figure-width", "single")
    assert report.read_text() == saved
    assert shoal.report("folder").read_text() != saved


def test_a_damaged_folder_says_so(result):
    result.save("folder")
    Path("folder/collapsed.csv").unlink()
    with pytest.warns(shoal.ShoalWarning, match="lost its collapsed.csv"):
        assert "collapsed" not in shoal.load("folder").tables
    Path("folder/figures.json").write_text("{")
    with pytest.raises(shoal.InputError, match="figures.json: the file is damaged"):
        shoal.load("folder")
    with pytest.raises(shoal.InputError, match="no such folder"):
        shoal.load("absent")


@pytest.mark.parametrize("name", sorted(file.parent.name for file in RELEASE_1.glob("*/figures.json")))
def test_opens_what_release_1_stored(name):
    shutil.copytree(RELEASE_1 / name, "stored")
    stored = json.loads(Path("stored/summary.json").read_text())
    result = shoal.load("stored")
    assert result.to_dict() == stored
    assert len(repr(result)) > 100
    again = shoal.load(result.save("again")).to_dict()
    assert again | {"run": None} == stored | {"run": None}


def test_opens_a_pickle_of_format_1():
    stored = pickle.loads(Path(__file__).with_name("result-1.pickle").read_bytes())
    assert stored.fits["stock"].tolist() == ["synthetic 01", "synthetic 02"]
    assert stored.fits["sigma"].tolist() == [fit["sigma"] for fit in stored.to_dict()["fits"]]
    assert "2 stocks" in repr(stored)
