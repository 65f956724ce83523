#!/usr/bin/env python3
"""Usage: make_seeds.py SHOAL FOLDER. Fills a folder for each fuzzer with whole files, as users have them."""

import csv
import gzip
import io
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SERIES = ROOT / "examples/synthetic-series.csv"
FORMATS = ROOT / "tests/formats"
COMMANDS = [
    "run --replicates 50",
    "run examples/synthetic-series.csv --replicates 50",
    "run examples/synthetic-series.csv --replicates 50 --per-stock",
    "run tests/formats/v1/fits.csv --replicates 20 --write-replicates --write-series 2",
    "sweep tests/formats/v1/plan.toml tests/formats/v1/fits.csv",
    "power --studies 2 --replicates 9",
    "run examples/synthetic-series.csv --group region --set density.min_stocks=3 --calibrate --studies 2",
    "calibrate tests/formats/v1/fits.csv --studies 5 --replicates 19",
    "risk examples/synthetic-series.csv --replicates 50",
    "fit examples/synthetic-series.csv",
    "fit examples/synthetic-series.csv --preset production",
    "stocks examples/synthetic-series.csv",
    "history examples/synthetic-series.csv --group region",
    "attribute examples/synthetic-series.csv --group region --catch-kept 0.5 --from 2005 --replicates 50",
    "classify examples/synthetic-series.csv --generation-time 4 --from 2000",
    "regimes examples/synthetic-series.csv --replicates 5",
    "warming examples/synthetic-series.csv --group region --nulls 3",
    "validate --preset paper --replicates 20",
    "bench --seconds 0",
    "data-poor orcs examples/synthetic-attributes.csv examples/synthetic-catch.csv",
    "data-poor train examples/synthetic-scored.csv",
    "data-poor status examples/synthetic-catch.csv",
    "data-poor catch-msy examples/synthetic-catch.csv --resilience medium --replicates 2000",
    "data-poor ensemble examples/synthetic-catch.csv --set catch_msy.draws=2e4 --set com_sir.draws=1e4",
    "data-poor sscom examples/synthetic-catch.csv --replicates 100",
    "data-poor skill examples/synthetic-assessed.csv --method mprm --method ssp2013",
    "data-poor train-mprm examples/synthetic-assessed.csv",
    "data-poor scalars examples/synthetic-assessed.csv",
    "data-poor growth examples/synthetic-fish.csv",
    "data-poor life-history --set life.max_age=17 --set life.biomass=1200t",
    "data-poor catch-curve examples/synthetic-lengths.csv --set life.growth=0.3 --set life.max_length=50cm",
    "data-poor trend examples/synthetic-samples.csv --response catch_rate",
]
SPICT_TEXTS = [
    "list(obsC = c(5, 4), timeC = 1990:1991, dtc = 2, obsI = list(a = c(0.5, NA)), timeI = list(1991:1992))",
    "timeC;1990;1991\nobsC;5;4\ntimeI;1991;1992\nobsI;;0,4\n",
]

Seeds = Iterator[tuple[str, bytes]]


def text_seeds() -> Seeds:
    text = SERIES.read_text()
    yield "reader", text.encode()
    yield "reader", gzip.compress(text.encode())
    yield "reader", text.replace(",", "\t").encode("utf-16")
    yield "reader", text.replace(",", ";").replace(".", ",").replace("a", "å").encode("cp1252")
    for path in [*(ROOT / "tests/fuzz/seeds").iterdir(), *ROOT.glob("tests/field-cases*/[0-9]*.csv")]:
        yield "reader", path.read_bytes()
    for path in [*ROOT.glob("tests/field-cases-2/39a*"), *ROOT.glob("tests/field-cases-2/4[01]a*")]:
        yield "programs", path.read_bytes()
    for text in SPICT_TEXTS:
        yield "programs", text.encode()
    for path in ROOT.glob("tests/field-cases-2/*.xlsx"):
        with zipfile.ZipFile(path) as archive:
            names = [name for name in workbook_parts([]) if name in archive.namelist()]
            yield "workbook", b"\0".join(archive.read(name) for name in names)
    for path in [*ROOT.glob("tests/field-cases*/*length*.csv"), *ROOT.glob("tests/field-cases-2/56a*")]:
        yield "lengths", path.read_bytes()


def workbook_parts(rows: list[list[str]]) -> dict[str, str]:
    """In the order that workbook.cpp gives them their names."""
    strings: dict[str, int] = {}
    sheet = ""
    for number, row in enumerate(rows, 1):
        sheet += f'<row r="{number}">'
        for letter, cell in zip("ABCDEFGHIJKLMNOP", row, strict=False):
            if cell[:1].isalpha():
                sheet += f'<c r="{letter}{number}" t="s"><v>{strings.setdefault(cell, len(strings))}</v></c>'
            else:
                sheet += f'<c r="{letter}{number}" s="0"><v>{cell}</v></c>'
        sheet += "</row>"
    return {
        "xl/workbook.xml": '<workbook><workbookPr date1904="0"/><sheet name="Data" r:id="a"/></workbook>',
        "xl/_rels/workbook.xml.rels": '<R><Relationship Id="a" Target="worksheets/sheet1.xml"/></R>',
        "xl/styles.xml": '<s><numFmt numFmtId="164" formatCode="yyyy"/>'
        '<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/></cellXfs></s>',
        "xl/sharedStrings.xml": "<sst>" + "".join(f"<si><t>{text}</t></si>" for text in strings) + "</sst>",
        "xl/worksheets/sheet1.xml": f"<worksheet><sheetData>{sheet}</sheetData></worksheet>",
    }


def workbook_seeds() -> Seeds:
    rows = list(csv.reader(SERIES.read_text().splitlines()))
    for count in (40, len(rows)):
        parts = workbook_parts(rows[:count])
        yield "workbook", "\0".join(parts.values()).encode()
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, xml in parts.items():
                archive.writestr(name, xml)
        yield "workbook", packed.getvalue()


def shipped_seeds() -> Seeds:
    for path in [*ROOT.glob("configs/**/*.toml"), *FORMATS.glob("**/*.toml")]:
        yield "config", path.read_bytes()
    yield "config", b"--set filter.cv=[0.2, inf]"
    for path in [*ROOT.glob("configs/forage/*.csv"), *FORMATS.glob("*/fits.csv")]:
        yield "fit_table", path.read_bytes()
    for path in FORMATS.glob("**/checkpoint.shoal"):
        yield "checkpoint", path.read_bytes()
    yield "result", (ROOT / "configs/orcs/model.json").read_bytes()


def stored_seeds(shoal: Path, command: str) -> Seeds:
    with tempfile.TemporaryDirectory() as name:
        out = Path(name)
        arguments = [str(shoal), *command.split(), "--quiet", "--out", name]
        subprocess.run(arguments, cwd=ROOT, check=True, stdout=subprocess.DEVNULL)
        yield "result", (out / "summary.json").read_bytes() + b"\0" + (out / "figures.json").read_bytes()
        yield "config", (out / "settings.toml").read_bytes()
        if (out / "fits.csv").exists():
            yield "fit_table", (out / "fits.csv").read_bytes()
        if (out / "checkpoint.shoal").exists():
            yield "checkpoint", (out / "checkpoint.shoal").read_bytes().split(b"\n", 1)[1]


def main(shoal: Path, folder: Path) -> None:
    seeds = [*text_seeds(), *workbook_seeds(), *shipped_seeds()]
    for command in COMMANDS:
        seeds += stored_seeds(shoal, command)
    for number, (target, seed) in enumerate(seeds):
        (folder / target).mkdir(parents=True, exist_ok=True)
        (folder / target / f"seed-{number}").write_bytes(seed)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]))
