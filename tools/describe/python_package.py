"""The generated modules of the Python package, laid out as `ruff format` would leave them."""

import re

from describe.examples import call_lines, example_call
from describe.table import NOTICE, SHARED_HEADINGS, Argument, Function, Table
from describe.wording import argument_help, literal, progress_help, returns, sentence, wrapped

WIDTH = 110
INDENT = "    "

TYPES = {
    "flag": "bool",
    "whole": "int",
    "number": "float",
    "numbers": "float | Iterable[float]",
    "text": "str",
    "texts": "Labels",
    "pairs": "Mapping[str, Labels]",
    "sums": "Mapping[str, Labels]",
    "labels": "Labels | Mapping[str, Labels]",
    "settings": "Mapping[str, Any]",
    "table": "Table",
    "tables": "Data",
    "toml": "PathName | Mapping[str, Any]",
    "devices": 'int | Sequence[int] | Literal["all"]',
    "figure_width": "FigureWidth",
}
# shoal.options has a name for the choices of these settings.
NAMED_CHOICES = {"preset": "Preset", "resilience": "Resilience"}
# Each TypedDict has the arguments of the one before it, and those of these groups.
OPTION_CLASSES = {
    "TableOptions": ["all", "table"],
    "SeriesOptions": ["series"],
    "SimulationOptions": ["backend"],
}
TYPE_NAMES = ["Data", "FigureWidth", "Labels", "PathName", "PolarsFrame", "Table"]
STANDARD_IMPORTS = {
    "collections.abc": ["Callable", "Iterable", "Mapping", "Sequence"],
    "typing": ["TYPE_CHECKING", "Any", "Literal", "TypeAlias", "TypedDict", "Unpack"],
}
HAND_WRITTEN_EXPORTS = {
    "shoal.errors": ["ArgumentError", "InputError", "RunError", "ShoalWarning"],
    "shoal.result": ["Figure", "Result"],
}

PACKAGE_HELP = '''"""Did fish stocks fall lower than natural variability explains?

Each analysis is a function that takes a data frame or a path, and returns a `Result`. Start with `shoal.run`.
`help(shoal.options)` has the arguments that they share, and `shoal.settings()` lists the settings.

>>> result = shoal.run(shoal.example("series"), preset="matched", replicates=200, seed=1)
>>> result.statistics.columns[:2].tolist()
['statistic', 'observed']
"""'''

OPTIONS_HELP = """The keyword arguments that the analyses share.

Data is a path, a pandas or Polars data frame, a dict of columns, a NumPy array with named fields, or a list
of those, which are read as one. A frame goes through the same layouts and checks as a file, and its index
counts as a column if it has a name. Messages count a frame's rows from 0, as `iloc` does."""


def module(*blocks: str) -> str:
    return f"# {NOTICE}\n" + "\n\n".join(blocks) + "\n"


def bracketed(start: str, items: list[str], end: str) -> str:
    return "\n".join([start, *(f"{INDENT}{item}," for item in items), end])


def import_line(source: str, names: list[str]) -> str:
    line = f"from {source} import {', '.join(names)}"
    return line if len(line) <= WIDTH else bracketed(f"from {source} import (", names, ")")


def used_imports(sources: dict[str, list[str]], code: str) -> str:
    """Imports the names that the code uses outside its strings."""
    words = set(re.findall(r"\w+", re.sub(r'""".*?"""|".*?"', "", code, flags=re.DOTALL)))
    used = {source: [name for name in names if name in words] for source, names in sources.items()}
    return "\n".join(import_line(source, names) for source, names in used.items() if names)


def exports(names: list[str]) -> str:
    return bracketed("__all__ = [", [f'"{name}"' for name in sorted(names)], "]")


def escaped(text: str) -> str:
    return text.replace("\\", "\\\\").replace('"""', '\\"\\"\\"')


def entry(name: str, text: str, indent: str) -> str:
    return wrapped(escaped(f"{name}: {text}"), WIDTH, indent, indent + INDENT)


def choices_type(argument: Argument) -> str:
    return f"Literal{literal(argument.choices, 'python')}"


def annotation(argument: Argument) -> str:
    if argument.prose.python_type:
        text = argument.prose.python_type
    elif argument.key in NAMED_CHOICES:
        text = NAMED_CHOICES[argument.key]
    elif argument.form == "text" and argument.value_name in ("FILE", "DIR"):
        text = "PathName"
    elif argument.form == "text" and argument.choices and len(argument.name + choices_type(argument)) < 85:
        text = choices_type(argument)
    else:
        text = TYPES[argument.form]
    return f"{argument.name}: {text}" + ("" if argument.is_required else " | None")


def parameter(argument: Argument) -> str:
    return annotation(argument) + ("" if argument.is_required else " = None")


def options_of(function: Function, table: Table) -> tuple[str, set[str]]:
    """The first TypedDict that has all of the function's shared arguments, and the names in it."""
    needed = {argument.name for argument in function.arguments if argument.is_shared}
    names: set[str] = set()
    for option_class, groups in OPTION_CLASSES.items():
        names |= {argument.name for group in groups for argument in table.shared(group)}
        if needed <= names:
            return option_class, names
    raise AssertionError(f"{function.name} has shared arguments that are in no TypedDict")


def example(function: Function) -> list[str]:
    if function.prose.python:
        return function.prose.python.strip().splitlines()
    name, arguments = example_call(function, "python")
    first, *rest = call_lines(f"result = {name}", arguments, WIDTH - 3 * len(INDENT), INDENT)
    return [f">>> {first}", *(f"... {line}" for line in rest)]


def docstring(function: Function) -> str:
    inner = INDENT * 2
    arguments = [
        entry(argument.name, argument_help(argument, "python"), inner)
        for argument in function.positional + function.keywords
    ]
    arguments.append(entry("**options", "The shared arguments, which `help(shoal.options)` lists.", inner))
    paragraphs = [
        wrapped('"""' + escaped(sentence(function.title("python"))), WIDTH, INDENT),
        wrapped(escaped(function.prose.description), WIDTH, INDENT),
        "\n".join([INDENT + "Args:", *arguments]),
        f"{INDENT}Returns:\n{wrapped(escaped(returns(function)), WIDTH, inner)}",
        "\n".join([INDENT + "Examples:", *(inner + escaped(line) for line in example(function))]),
    ]
    return "\n\n".join(filter(None, paragraphs)) + f'\n{INDENT}"""'


def definition(function: Function, table: Table) -> str:
    option_class, shared = options_of(function, table)
    keywords = [parameter(argument) for argument in function.keywords if argument.name not in shared]
    parameters = [*map(parameter, function.positional), *(["*", *keywords] if keywords else [])]
    result, body = "Result", f'analyse("{function.name}", locals())'
    if function.name == "simulate":
        result, body = "NDArray[np.float64]", 'call(_core.simulate, "simulate", locals())'
    parameters.append(f"**options: Unpack[{option_class}]")
    signature = bracketed(f"def {function.name}(", parameters, f") -> {result}:")
    return f"{signature}\n{docstring(function)}\n{INDENT}return {body}"


def analyses_module(table: Table) -> str:
    code = "if TYPE_CHECKING:\n    import numpy as np\n    from numpy.typing import NDArray"
    code = "\n\n\n".join([code, *(definition(function, table) for function in table.generated)])
    own_imports = {
        "shoal": ["_core"],
        "shoal._call": ["call"],
        "shoal.options": sorted([*TYPE_NAMES, *NAMED_CHOICES.values(), *OPTION_CLASSES]),
        "shoal.result": ["Result", "analyse"],
    }
    return module(
        '"""A function for each analysis."""',
        "from __future__ import annotations",
        used_imports(STANDARD_IMPORTS, code),
        used_imports(own_imports, code),
        code,
    )


def options_module(table: Table) -> str:
    sections = [OPTIONS_HELP]
    for group, heading in SHARED_HEADINGS.items():
        entries = [entry(each.name, argument_help(each, "python"), INDENT) for each in table.shared(group)]
        if group == "all":
            entries.append(entry("progress", progress_help("python"), INDENT))
        sections.append("\n".join([heading, *entries]))

    by_key = {argument.key: argument for function in table.functions for argument in function.arguments}
    aliases = [f"{name}: TypeAlias = {choices_type(by_key[key])}" for key, name in NAMED_CHOICES.items()]
    blocks = ["\n".join(aliases)]
    base = "TypedDict"
    for name, groups in OPTION_CLASSES.items():
        members = [annotation(argument) for group in groups for argument in table.shared(group)]
        if "all" in groups:
            members.append("progress: bool | Callable[[float], object]")
        head = f'class {name}({base}, total=False):\n{INDENT}"""`help(shoal.options)` explains each key."""\n'
        blocks.append("\n".join([head, *(INDENT + member for member in members)]))
        base = name
    names = exports([*TYPE_NAMES, *NAMED_CHOICES.values(), *OPTION_CLASSES])
    code = f"if TYPE_CHECKING:\n    from shoal.result import Result\n\n{names}\n\n" + "\n\n\n".join(blocks)
    return module(
        '"""' + "\n\n".join(sections) + '\n"""',
        "from __future__ import annotations",
        used_imports(STANDARD_IMPORTS, code),
        import_line("shoal._types", TYPE_NAMES),
        code,
    )


def group_module(table: Table, group: str) -> str:
    names = sorted(function.name for function in table.members(group) if function.is_generated)
    return module(
        f'"""{sentence(table.groups[group])}"""', import_line("shoal._analyses", names), exports(names)
    )


def init_module(table: Table) -> str:
    by_hand = [function.name for function in table.functions if not function.is_generated]
    sources = {
        "shoal._analyses": sorted(function.name for function in table.generated),
        **HAND_WRITTEN_EXPORTS,
        "shoal.utilities": sorted(["example", *by_hand]),
    }
    modules = ["companions", "options", "randomization", *table.groups]
    imports = {"shoal": sorted(["_core", "_cufft", *modules]), **sources}
    return module(
        PACKAGE_HELP,
        "\n".join(import_line(source, names) for source, names in imports.items()),
        "__version__: str = _core.version",
        "_cufft.add_pip_folders()",
        exports([*modules, *(name for names in sources.values() for name in names)]),
    )


def python_files(table: Table) -> dict[str, str]:
    """The text of each module, by its path in the package."""
    return {
        "__init__.py": init_module(table),
        "_analyses.py": analyses_module(table),
        "options.py": options_module(table),
        **{f"{group}.py": group_module(table, group) for group in table.groups},
    }
