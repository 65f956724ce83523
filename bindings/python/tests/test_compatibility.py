"""Every call that release 1.1 accepted is still accepted. signatures-1.1.json records that release."""

import importlib
import inspect
import json
from pathlib import Path

import pytest

import shoal

RELEASED = json.loads(Path(__file__).with_name("signatures-1.1.json").read_text())


@pytest.mark.parametrize("path", RELEASED["functions"])
def test_keeps_the_released_signature(path):
    released = RELEASED["functions"][path]
    module, name = path.split(".")
    function = getattr(shoal, name)
    assert getattr(getattr(shoal, module), name) is function
    assert getattr(importlib.import_module(f"shoal.{module}"), name) is function

    signature = inspect.signature(function)
    signature.bind(*released["required"])
    positional = [*released["required"], *released["optional"]]
    assert signature.bind(*positional).arguments == {each: each for each in positional}
    signature.bind(**dict.fromkeys(positional))
    for keyword, default in (released["optional"] | dict.fromkeys(released["keywords"])).items():
        assert signature.parameters[keyword].default == default
    if "options" in released:
        assert signature.parameters["options"].annotation == f"Unpack[{released['options']}]"


def test_keeps_the_released_types():
    assert set(RELEASED["types"]) <= set(vars(shoal.options))
    for name, keys in RELEASED["options"].items():
        assert set(keys) <= getattr(shoal.options, name).__optional_keys__
