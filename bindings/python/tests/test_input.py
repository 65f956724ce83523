import re
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest

import shoal

FORMS = {
    "categories": lambda frame: frame.astype({"stock": "category", "year": "category"}),
    "nullable": lambda frame: frame.convert_dtypes(),
    "objects": lambda frame: frame.astype(object),
    "text": lambda frame: frame.astype(str).where(frame.notna()),
    "indexed": lambda frame: frame.set_index(["stock", "year"]),
    "shuffled": lambda frame: frame.sample(frac=1, random_state=1),
    "dates": lambda frame: frame.assign(year=pd.to_datetime(frame["year"].astype(str) + "-07-01")),
    "with lists": lambda frame: frame.assign(sources=[[]] * len(frame)),
    "parts": lambda frame: [frame.iloc[:300], frame.iloc[300:]],
    "dict": lambda frame: frame.to_dict("list"),
    "records": lambda frame: frame.to_records(index=False),
    "masked": lambda frame: {
        **frame,
        "biomass": np.ma.masked_equal(frame["biomass"].fillna(-1).to_numpy(), -1),
    },
    "polars": lambda frame: pl.read_csv(frame.to_csv(index=False).encode()),
    "lazy": lambda frame: FORMS["polars"](frame).lazy().cast({"stock": pl.Categorical, "year": pl.Int16}),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_of_a_table_reads_as_its_file(series, form):
    series.loc[[5, 400], "biomass"] = np.nan
    series.to_csv("series.csv", index=False)
    expected = shoal.fit("series.csv")
    result = shoal.fit(FORMS[form](series))
    assert result.input_hash == expected.input_hash
    pd.testing.assert_frame_equal(result.fits, expected.fits)


def test_a_pivot_is_a_column_for_each_stock(series):
    wide = series.pivot(index="year", columns="stock", values="biomass")
    expected = shoal.stocks(series[["stock", "year", "biomass"]])
    assert shoal.stocks(wide, stock_columns="biomass").input_hash == expected.input_hash


@pytest.mark.parametrize("read", [pd.read_csv, pl.read_csv])
def test_a_download_whose_names_were_changed_is_refused(read):
    rows = ["Stock Name,,dab,dab", "Parameter,Year,Catch,Abundance", "Description,,Catch,Spawning Biomass"]
    Path("smart.csv").write_text("\n".join([*rows, ",1990,9,69", ",1991,14,62"]))
    assert shoal.stocks("smart.csv").stocks["stock"].tolist() == ["dab"]
    with pytest.raises(shoal.InputError, match="Give the file's path"):
        shoal.stocks(read("smart.csv"))


def test_names_stay_text(series):
    names = ["007", "=1+1", "Zoë's <b>cod</b>", "--stock x", "2e3"]
    renamed = dict(zip(series["stock"].unique(), names, strict=False))
    result = shoal.history(series.replace({"stock": renamed}))
    for copy in (result, shoal.load(result.save("folder"))):
        assert set(names) <= set(copy.scaled_series["stock"])
    assert "<b>cod" not in result.to_html()


def test_a_table_of_stocks_a_fit_and_a_config_can_be_in_memory(series):
    regions = series[["stock", "region"]].drop_duplicates()
    joined = shoal.history(series.drop(columns="region"), stock_table=regions, group="region")
    assert joined.frequency.equals(shoal.history(series, group="region").frequency)
    fitted = shoal.fit(series)
    direct = shoal.run(series, replicates=20).statistics.loc[0, "null_mean"]
    for data in (fitted, fitted.fits):
        assert shoal.run(data, replicates=20).statistics.loc[0, "null_mean"] == direct
    scalars = shoal.scalars(shoal.example("assessed"))
    tables = shoal.example("attributes"), shoal.example("catch")
    from_file = shoal.orcs(*tables, config=scalars.save("scalars") / "scalars.toml")
    assert shoal.orcs(*tables, config=scalars).config == from_file.config != shoal.orcs(*tables).config


def test_a_path_may_start_at_home(monkeypatch):
    monkeypatch.setenv("HOME", str(Path("home").absolute()))
    shoal.fit(shoal.example("series")).save("~/fit")
    assert shoal.load("~/fit").command == "fit"
    assert shoal.run("~/fit/fits.csv", config=["~/fit/settings.toml"], replicates=5).stocks == 12


def test_later_settings_win():
    Path("mine.toml").write_text("threshold = 0.1\nseed = 2\nreplicates = 5\n")
    config = shoal.run(
        config="mine.toml", settings={"seed": 3, "replicates": 6}, replicates=np.int64(7)
    ).config
    assert (config["threshold"], config["seed"], config["replicates"]) == (0.1, 3, 7)


def test_a_bad_cell_is_named_by_its_position_and_the_remedy_can_be_pasted(series):
    series.loc[7, "biomass"] = -999
    with pytest.raises(shoal.InputError, match='data, row 7, column "biomass": "-999"') as caught:
        shoal.fit(series)
    remedies = re.findall("`(.*?)`", str(caught.value))
    assert remedies == ['missing="-999"', 'exclude="synthetic 01"']
    for remedy in remedies:
        assert len(eval(f"shoal.fit(series, {remedy})").fits) >= 11
    series.to_csv("series.csv", index=False)
    with pytest.raises(shoal.InputError, match="series.csv, line 9, "):
        shoal.fit("series.csv")


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"replicate": 5}, TypeError, "Did you mean `replicates`"),
        ({"threshold": 0.1}, TypeError, 'give `settings={"threshold": VALUE}`'),
        ({"options": {"seed": 2}}, TypeError, "no argument `options`"),
        ({"set": {"seed": 2}}, TypeError, "is `settings` here"),
        ({"to": 2000}, TypeError, "is `to_year` here"),
        ({"out": "folder"}, TypeError, "Use `result.save(DIR)`"),
        ({"data": "absent\0.csv"}, ValueError, "null character"),
        ({"replicates": 0}, ValueError, "replicates = 0 is not allowed"),
        ({"replicates": 1.5}, ValueError, "whole number"),
        ({"replicates": "many"}, ValueError, '"many" is not allowed'),
        ({"seed": 10**30}, ValueError, "is not allowed"),
        ({"seed": float("nan")}, ValueError, "is not allowed"),
        ({"per_stock": 1}, ValueError, "true or false"),
        ({"preset": "papr"}, ValueError, "one of: paper"),
        ({"settings": {"treshold": 1}}, ValueError, 'Did you mean "threshold"? `shoal.settings()`'),
        ({"settings": "threshold=1"}, TypeError, "Give a dict"),
        ({"settings": {"threshold": object()}}, TypeError, "`settings` has the type object"),
        ({"settings": {"filter.cv": [50, 51]}}, ValueError, "no simulated series passed"),
        ({"threads": 5000}, ValueError, "`threads=5000` is not allowed"),
        ({"from_year": "x"}, TypeError, '`from_year="x"` is not allowed'),
        ({"stock": []}, TypeError, "at least one name"),
        ({"stock": "cod"}, ValueError, '`stock="cod"` matches no stock'),
        ({"progress": "yes"}, TypeError, "True, False or a function"),
        ({"data": "absent.csv"}, ValueError, "absent.csv"),
        ({"data": []}, TypeError, "has 0 tables"),
        ({"data": 5}, TypeError, "has the type int"),
        ({"data": np.ones((30, 2))}, TypeError, "no names"),
        ({"data": pd.DataFrame()}, ValueError, "no columns"),
        ({"data": {"year": [1990, 1991], "biomass": [1]}}, ValueError, '"biomass" has 1 row'),
        ({"data": {"year": [1990], "biomass": [[1]]}}, ValueError, 'row 0, column "biomass": "<list>"'),
        ({"data": {"year": [1990], "biomass": [np.inf]}}, ValueError, 'row 0, column "biomass"'),
        ({"data": {"year": [1990], "B_x": [1]}}, ValueError, '`columns={"biomass": "B_x"}`'),
        ({"data": {"stock": [b"\xff"], "year": [1990], "biomass": [1]}}, ValueError, "not UTF-8"),
    ],
)
def test_bad_input_is_an_error_in_pythons_words(arguments, error, message):
    with pytest.raises(error, match=re.escape(message)) as caught:
        shoal.run(**arguments)
    assert isinstance(caught.value, shoal.InputError)
    assert "--" not in str(caught.value)


def test_gpus_are_named_by_a_number_a_list_or_all():
    for device in (0, [0, 2], "all"):
        with pytest.warns(shoal.ShoalWarning, match="`device` has no effect"):
            shoal.run(device=device, backend="cpu", replicates=2)
    for device, message in (
        ([0, 2, 0], "`device=[0, 2, 0]` names GPU 0 twice"),
        ([], "at least one GPU"),
        (0.5, "is not allowed"),
    ):
        with pytest.raises(shoal.InputError, match=re.escape(message)):
            shoal.run(device=device)


def test_warnings_are_pythons_and_point_at_the_caller(series):
    with pytest.warns(shoal.ShoalWarning) as caught:
        result = shoal.classify(series, seed=1)
    assert [str(warning.message) for warning in caught] == [
        "`seed` has no effect on `shoal.classify()`",
        *result.warnings,
    ]
    assert '`settings={"b0": VALUE}`' in " ".join(result.warnings)
    assert {warning.filename for warning in caught} == {__file__}
    with warnings.catch_warnings(action="error"), pytest.raises(shoal.ShoalWarning):
        shoal.classify(series)
