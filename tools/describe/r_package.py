"""The generated functions of the R package, and their help pages."""

import re

from describe.examples import call_lines, example_call
from describe.table import NOTICE, SHARED_HEADINGS, Argument, Function, Table
from describe.wording import argument_help, literal, progress_help, returns, sentence, wrapped

WIDTH = 100
KEYED_FORMS = {"pairs", "sums", "labels", "settings"}

OPTIONS_HELP = """
Data is a data frame, a path, or a list of those, which are read as one. A matrix or a list will
do for a data frame if its columns have names. A data frame goes through the same layouts and checks as a
file; a factor counts as its labels, and `NA` as missing. A path may be CSV, TSV or .xlsx, or an R data file
as for `shoal.read_ram`."""

OPTIONS_EXAMPLE = """series <- read.csv(shoal_example("series"))
names(series)[3] <- "size"
shoal_stocks(series, columns = c(biomass = "size"), where = c(region = "north"), to_year = 2010)"""

FURTHER_HELP = r"Which series to take, how to read a file, and how to run: see \link{shoal_options}."


def escaped(text: str) -> str:
    return re.sub(r"[\\%{}]", r"\\\g<0>", text)


def escaped_code(code: str) -> str:
    """Braces in R code are balanced, and Rd must be given them as they are."""
    return re.sub(r"[\\%]", r"\\\g<0>", code)


def code_span(code: str) -> str:
    if code == "shoal.Result":
        return r"\link{shoal_result}"
    if match := re.fullmatch(r"shoal[._](\w+)(?:\(\))?", code):
        return rf"\code{{\link[=shoal_{match[1]}]{{shoal_{match[1]}()}}}}"
    # Rd parses \code as R, so a lone quote in it would swallow the rest of the page.
    return rf"\verb{{{escaped(code)}}}" if re.search(r"['{}#]", code) else rf"\code{{{escaped_code(code)}}}"


def rd_text(text: str) -> str:
    """Rd for text that has code in backticks."""
    parts = " ".join(text.split()).split("`")
    return "".join(code_span(part) if index % 2 else escaped(part) for index, part in enumerate(parts))


def item(name: str, rd: str) -> str:
    return wrapped(rf"\item{{{name}}}{{{rd}}}", WIDTH, "", "  ")


def block(macro: str, *lines: str) -> str:
    return "\n".join([f"\\{macro}{{", *lines, "}"])


def page(name: str, title: str, *blocks: str) -> str:
    head = [f"% {NOTICE}", rf"\name{{{name}}}", rf"\alias{{{name}}}", rf"\title{{{rd_text(title)}}}"]
    return "\n".join([*head, *blocks]) + "\n"


def named_after_dots(function: Function) -> list[Argument]:
    """The keywords and `settings`, and any argument that R would take for the start of a positional one."""
    positional = [argument.name for argument in function.positional]
    return function.keywords + [
        each
        for each in function.arguments
        if each.is_shared
        and (each.form == "settings" or any(name.startswith(each.name) for name in positional))
    ]


def formals(function: Function) -> list[str]:
    before = [each.name + ("" if each.is_required else " = NULL") for each in function.positional]
    return [*before, "...", *(f"{argument.name} = NULL" for argument in named_after_dots(function))]


def definition(function: Function) -> str:
    signature = "\n".join(
        call_lines(f"shoal_{function.name} <- function", formals(function), WIDTH - 2, "  ")
    )
    start = 'call_function("simulate", ' if function.name == "simulate" else "analyse("
    return f'{signature} {{\n  {start}"{function.name}", arguments_of(environment(), ...))\n}}'


def functions_file(table: Table) -> str:
    keyed = {
        each.name for function in table.functions for each in function.arguments if each.form in KEYED_FORMS
    }
    names = call_lines("keyed_arguments <- c", [literal(name, "r") for name in sorted(keyed)], WIDTH, "  ")
    head = "\n".join(["# These take values by name, which may come as a named vector.", *names])
    return "\n\n".join([f"# {NOTICE}", head, *map(definition, table.generated)]) + "\n"


def example(function: Function) -> str:
    return function.prose.r.strip() or "\n".join(call_lines(*example_call(function, "r"), WIDTH, "  "))


def function_page(function: Function) -> str:
    def items(arguments: list[Argument]) -> list[str]:
        return [item(argument.name, rd_text(argument_help(argument, "r"))) for argument in arguments]

    name = f"shoal_{function.name}"
    arguments = [*items(function.positional), item("...", FURTHER_HELP), *items(named_after_dots(function))]
    description = function.prose.description or sentence(function.summary["r"])
    return page(
        name,
        function.title("r"),
        block("description", wrapped(rd_text(description), WIDTH)),
        block("usage", *call_lines(name, formals(function), 80, "  ")),
        block("arguments", *arguments),
        block("value", wrapped(rd_text(returns(function)), WIDTH)),
        block("examples", escaped_code(example(function))),
    )


def options_page(table: Table) -> str:
    sections = []
    for group, heading in SHARED_HEADINGS.items():
        helps = {argument.name: argument_help(argument, "r") for argument in table.shared(group)}
        if group == "all":
            helps["progress"] = progress_help("r")
        items = [item(code_span(name), rd_text(text)) for name, text in helps.items()]
        sections.append(block(f"section{{{heading}}}", block("describe", *items)))
    return page(
        "shoal_options",
        "The arguments that the analyses share",
        block("description", wrapped(rd_text(OPTIONS_HELP), WIDTH)),
        *sections,
        block("examples", OPTIONS_EXAMPLE),
    )


def group_page(table: Table, group: str) -> str:
    members = table.members(group)
    items = [item(code_span(f"shoal.{each.name}"), rd_text(sentence(each.title("r")))) for each in members]
    first = next(function for function in members if function.is_generated)
    return page(
        f"shoal_{group}",
        table.groups[group],
        block("description", block("describe", *items)),
        block("examples", escaped_code(example(first))),
    )


def r_files(table: Table) -> dict[str, str]:
    """The text of each file, by its path in the package."""
    return {
        "R/analyses.R": functions_file(table),
        "man/shoal_options.Rd": options_page(table),
        **{f"man/shoal_{group}.Rd": group_page(table, group) for group in table.groups},
        **{f"man/shoal_{function.name}.Rd": function_page(function) for function in table.generated},
    }
