"""The sentences and values of the help. Code is in backticks, and a function is named as `shoal.run`."""

import json
import re
import textwrap

from describe.table import Argument, Function, Language

HINTS = {
    "table": "Give a data frame or a path.",
    "tables": "Give a data frame, a path, or a list of those.",
    "texts": "Give one or several.",
    "numbers": "Give one or several.",
}


def literal(value: object, language: Language) -> str:
    """The value as it is typed in the language."""
    is_r = language == "r"
    if isinstance(value, bool):
        return str(value).upper() if is_r else str(value)
    if isinstance(value, dict):
        if not is_r:
            return "{" + ", ".join(f'"{key}": {literal(item, language)}' for key, item in value.items()) + "}"
        pairs = (f"{r_name(key)} = {literal(item, language)}" for key, item in value.items())
        return f"list({', '.join(pairs)})"
    if isinstance(value, list):
        items = ", ".join(literal(item, language) for item in value)
        is_nested = any(isinstance(item, list | dict) for item in value)
        return f"{'list' if is_nested else 'c'}({items})" if is_r else f"[{items}]"
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return json.dumps(value, ensure_ascii=False)


def r_name(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z][\w.]*", name) else json.dumps(name, ensure_ascii=False)


def listing(items: list[str], conjunction: str) -> str:
    return f" {conjunction} ".join(filter(None, [", ".join(items[:-1]), items[-1]]))


def sentence(text: str) -> str:
    return text if text.endswith((".", "?")) else text + "."


def wrapped(text: str, width: int, first: str = "", later: str | None = None) -> str:
    return textwrap.fill(
        text,
        width,
        initial_indent=first,
        subsequent_indent=first if later is None else later,
        break_long_words=False,
        break_on_hyphens=False,
    )


def argument_help(argument: Argument, language: Language) -> str:
    """The table's help, followed by whatever it leaves unsaid of the form, the choices and the default."""
    prose = argument.prose
    parts = [sentence(prose.help or argument.help[language]), HINTS.get(argument.form, "")]
    if any(choice not in parts[0] and choice != argument.default for choice in argument.choices):
        parts.append(f"Give {listing([literal(choice, language) for choice in argument.choices], 'or')}.")
    parts.append(prose.note)
    if prose.example is not None:
        parts.append(f"Example: `{literal(prose.example, language)}`.")
    has_default = argument.default not in (None, "", []) and argument.default is not False
    if has_default and "default" not in " ".join(parts).lower():
        parts.append(f"Default: `{literal(argument.default, language)}`.")
    return " ".join(" ".join(parts).split())


def progress_help(language: Language) -> str:
    """`progress` is the one argument that belongs to the packages, and so is not in the table."""
    return (
        f"`{literal(True, language)}`, the default, shows a bar for long work, and any notes. "
        f"`{literal(False, language)}` shows neither. A function is called with the share that is done, and "
        "may raise an error to stop the work."
    )


def returns(function: Function) -> str:
    if function.prose.returns:
        return function.prose.returns
    if not function.tables:
        return "A `shoal.Result`."
    noun = "tables" if len(function.tables) > 1 else "table"
    return f"A `shoal.Result` with the {noun} {listing([f'`{name}`' for name in function.tables], 'and')}."
