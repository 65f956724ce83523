"""Turns a command's shell example into a call, for a function that has no example or test case of its own."""

import json
import re
import shlex
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import takewhile
from typing import Any

from describe.table import Argument, Function, GenerateError, Language
from describe.wording import literal

EXAMPLE_FILE = re.compile(r"examples/synthetic-([\w-]+)\.csv")
REPEATED_FORMS = {"texts", "tables", "labels"}


@dataclass
class Case:
    """One call, in the form of bindings/cases.json. "@NAME" stands for the packages' example of that name."""

    function: str
    command: list[str]
    arguments: dict[str, Any]


def parsed(text: str) -> object:
    try:
        return json.loads(text)
    except ValueError:
        return text


def given_options(function: Function) -> Iterator[tuple[Argument, str]]:
    """Each argument of the shell example with its text, apart from the options that only the shell has."""
    line = shlex.split(function.example)[1 + len(function.command.split()) :]
    words = takewhile(lambda word: word not in (">", "|"), line)
    by_option = {argument.option: argument for argument in function.arguments}
    positional = [argument for argument in function.arguments if argument.is_positional]
    for word in words:
        if word in function.shell_options:
            if function.shell_options[word] != "flag":
                next(words)
        elif word.startswith("--") and word in by_option:
            yield by_option[word], "" if by_option[word].form == "flag" else next(words)
        elif positional and not word.startswith("--"):
            yield positional[0] if positional[0].form in REPEATED_FORMS else positional.pop(0), word
        else:
            raise GenerateError(
                f"the example of `shoal {function.command}` has {word}, which it does not take."
            )


def add_value(arguments: dict[str, Any], argument: Argument, text: str) -> None:
    name, form = argument.name, argument.form
    key, is_pair, value = text.partition("=")
    if form == "flag":
        arguments[name] = True
    elif form in ("whole", "number"):
        arguments[name] = parsed(text)
    elif form == "numbers":
        arguments[name] = [parsed(item) for item in text.split(",")]
    elif form == "settings":
        arguments.setdefault(name, {})[key] = parsed(value)
    elif form in ("pairs", "sums", "labels") and is_pair:
        add_repeated(arguments.setdefault(name, {}), key, value)
    else:
        add_repeated(arguments, name, text)


def add_repeated(values: dict[str, Any], name: str, text: str) -> None:
    earlier = values.get(name, [])
    items = [*(earlier if isinstance(earlier, list) else [earlier]), text]
    values[name] = items if len(items) > 1 else text


def case_of(function: Function) -> Case:
    case = Case(function.name, function.command.split(), {})
    for argument, text in given_options(function):
        if match := EXAMPLE_FILE.fullmatch(text):
            text = "@" + match[1]
        elif argument.form in ("table", "tables"):
            raise GenerateError(
                f"the example of `shoal {function.command}` reads {text}, which the packages do not have. "
                "Use a file examples/synthetic-NAME.csv, or write the examples and a test case by hand."
            )
        add_value(case.arguments, argument, text)
        case.command += filter(None, ["" if argument.is_positional else argument.option, text])
    return case


def example_call(function: Function, language: Language) -> tuple[str, list[str]]:
    """The name of the function and the text of each argument, as they are typed in the language."""
    prefix, equals = ("shoal_", " = ") if language == "r" else ("shoal.", "=")
    given = case_of(function).arguments
    in_order = list(takewhile(given.__contains__, (argument.name for argument in function.positional)))
    texts = [literal(given.pop(name), language) for name in in_order]
    texts += [name + equals + literal(value, language) for name, value in given.items()]
    return prefix + function.name, [re.sub(r'"@([\w-]+)"', rf'{prefix}example("\1")', text) for text in texts]


def call_lines(start: str, arguments: list[str], width: int, indent: str) -> list[str]:
    """A call on one line if it fits, and otherwise with a line for each argument."""
    line = f"{start}({', '.join(arguments)})"
    if len(line) <= width:
        return [line]
    return [f"{start}(", *(f"{indent}{text}," for text in arguments[:-1]), indent + arguments[-1], ")"]
