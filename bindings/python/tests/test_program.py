"""Every function against the program. In a case, @NAME is an example.

A function with no case in cases.json has one in generated-cases.json, made from its shell example.
"""

import doctest
import inspect
import io
import json
import pickle
import typing
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import shoal
from shoal import _core

WRITTEN = json.loads(Path(__file__).with_name("cases.json").read_text())
GENERATED = json.loads(Path(__file__).with_name("generated-cases.json").read_text())
CASES = [case | {"command": case["command"].split()} for case in WRITTEN] + GENERATED["cases"]
FUNCTIONS = [name for name in shoal.__all__ if inspect.isfunction(getattr(shoal, name))]
WITHOUT_CASES = {"bench", "example", "load", "merge", "report", "settings", "simulate", "template"}
each_case = pytest.mark.parametrize("case", CASES, ids=[case["function"] for case in CASES])


def with_examples(value, opened=lambda path: path):
    if isinstance(value, list):
        return [with_examples(item, opened) for item in value]
    return opened(shoal.example(value[1:])) if str(value).startswith("@") else value


def call(case, opened):
    arguments = {name: with_examples(value, opened) for name, value in case["arguments"].items()}
    return getattr(shoal, case["function"])(**arguments)


def without(summary, *names):
    return {name: value for name, value in summary.items() if name not in names}


def parsed(text, like):
    """Before pandas 3.1, read_csv() can miss a number's last digit."""
    if text == "":
        return None
    return text if isinstance(like, str) else json.loads(text.replace("inf", "Infinity"))


def assert_same_tables(result, other):
    for name in result.tables.keys() | other.tables.keys():
        if len(result.tables[name]) > 0:
            pd.testing.assert_frame_equal(result.tables[name], other.tables[name], check_exact=True, obj=name)


@each_case
def test_gives_what_the_program_does(case, program):
    printed = json.loads(program(*map(with_examples, case["command"]), "--json", "--out", "program"))
    result = call(case, Path)
    assert without(result.to_dict(), "run") == without(printed, "run")

    files = {file.stem: file for file in Path("program").glob("*.csv")}
    assert {name for name, table in result.tables.items() if len(table) > 0} == files.keys()
    for name, file in files.items():
        table = result.tables[name]
        written = pd.read_csv(file, dtype=str, keep_default_na=False)
        assert list(table) == list(written)
        for column in table:
            cells = [None if pd.isna(cell) else cell for cell in table[column].tolist()]
            texts = zip(written[column], cells, strict=True)
            assert cells == [parsed(text, like=cell) for text, cell in texts], (name, column)

    # The hash of a table that is no series is that of its bytes.
    from_frames = call(case, pd.read_csv).to_dict()
    assert without(from_frames, "run", "input_hash") == without(printed, "run", "input_hash")

    result.save("python")
    for file in Path("program").iterdir():
        if file.suffix in (".csv", ".svg", ".toml"):
            assert Path("python", file.name).read_text() == file.read_text()
    for copy in (shoal.load("python"), pickle.loads(pickle.dumps(result)), shoal.load("program")):
        assert without(copy.to_dict(), "run") == without(printed, "run")
        assert copy.conclusion == result.conclusion
        assert copy.figures() == result.figures()
        assert_same_tables(result, copy)


def subcommands(program, *group):
    listing = program(*group, "--help").partition("Subcommands:")[2].partition("Example:")[0]
    return [line.split()[0] for line in listing.splitlines() if line[2:3].isalpha()]


def test_has_a_function_for_each_command_and_a_case_for_each_function(program):
    commands = [name for first in subcommands(program) for name in subcommands(program, first) or [first]]
    assert {name.replace("-", "_") for name in commands} == set(FUNCTIONS) - {"example", "load", "simulate"}
    assert {case["function"] for case in CASES} == set(FUNCTIONS) - WITHOUT_CASES


@pytest.mark.parametrize("name", sorted(set(FUNCTIONS) - {"example", "settings"}))
def test_declares_each_argument_that_the_library_takes(name):
    parameters = inspect.signature(getattr(shoal, name)).parameters
    declared = set(parameters) - {"options", "figure_width"}
    taken = set(_core.argument_names(name)) - {"figure_width"}
    assert declared <= taken
    if "options" in parameters:
        options = eval(parameters["options"].annotation, {**vars(shoal.options), "Unpack": typing.Unpack})
        declared |= set(typing.get_args(options)[0].__annotations__)
    assert taken - declared == set(GENERATED["unlisted_arguments"].get(name, []))


@pytest.mark.parametrize("name", [*FUNCTIONS, "Result"])
def test_has_help_with_an_example_that_runs(name):
    runner = doctest.DocTestRunner()
    for test in doctest.DocTestFinder().find(getattr(shoal, name), globs={"shoal": shoal}):
        runner.run(test)
    assert runner.tries > 0
    assert runner.failures == 0


def test_bench_times_the_same_back_ends(program):
    printed = json.loads(program("bench", "--seconds", "0", "--json"))
    result = shoal.bench(seconds=0)
    assert result.config == printed["config"]
    assert result.backends["backend"].tolist() == [row["backend"] for row in printed["run"]["backends"]]


def test_a_plan_as_a_dict_is_the_plan_as_a_file(program):
    Path("plan.toml").write_text('[axes]\nthreshold = [0.2, 0.3]\n"filter.cv" = [[0.1, 1], [0.1, inf]]\n')
    printed = without(json.loads(program("sweep", "plan.toml", "--replicates", 9, "--json")), "run")
    axes = {"threshold": np.array([0.2, 0.3]), "filter.cv": [(0.1, 1), (0.1, np.inf)]}
    for plan in (axes, {"axes": axes}, Path("plan.toml")):
        assert without(shoal.sweep(plan, replicates=9).to_dict(), "run") == printed
    preview = pickle.loads(pickle.dumps(shoal.sweep(axes, dry_run=True)))
    assert len(preview.points) == 4


def test_merge_gives_the_whole_job(program):
    for shard in (0, 1):
        program("run", "--replicates", 50, "--shard", f"{shard}/2", "--out", shard)
    printed = json.loads(program("merge", 0, 1, "--json"))
    assert without(shoal.merge(["0", Path("1")]).to_dict(), "run") == without(printed, "run")
    with pytest.raises(shoal.InputError, match="missing shard 1.*--shard"):
        shoal.merge(["0"])


def test_settings_and_the_template_are_the_programs(program):
    settings = shoal.settings(preset="script", settings={"threshold": 0.1}).set_index("key")
    assert settings.loc["threshold", "value"] == "0.1"
    listing = program("settings")
    assert len(settings) > 100
    assert all(f"# {key}: " in listing for key in settings.index)
    template = pd.read_csv(io.StringIO(program("data-poor", "template")), comment="#")
    pd.testing.assert_frame_equal(shoal.template(), template)


def test_simulated_series_are_those_that_the_test_judges(series):
    asked = {"preset": "matched", "replicates": 40, "seed": 3}
    biomass = shoal.simulate(series, **asked)
    judged = shoal.run(series, **asked, keep_replicates=True).replicates
    minima = np.nanmin(biomass, axis=2)
    np.testing.assert_allclose(np.median(minima, axis=1), judged["median_minimum"], rtol=1e-3)
    np.testing.assert_allclose(np.nanmean(biomass, axis=2), 1)
    assert not np.isnan(biomass[:, :, -1]).any()
