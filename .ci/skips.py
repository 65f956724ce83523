#!/usr/bin/env python3
"""Fails if CTest's JUnit report has a test that did not run, unless it lacked a GPU or the shared data."""

import re
import sys
from pathlib import Path
from xml.etree import ElementTree

ALLOWED_REASON = re.compile(r"^(no GPU|no shared data): ", re.MULTILINE)


def main(report: Path) -> int:
    tests = list(ElementTree.parse(report).iter("testcase"))
    if not tests:
        sys.exit(f"{report} lists no tests.")
    status = 0
    for test in tests:
        output = test.findtext("system-out", "")
        if test.get("status") in ("run", "fail") or ALLOWED_REASON.search(output):
            continue
        print(f"{test.get('name')} did not run, but must in CI:\n{output}", file=sys.stderr)
        status = 1
    return status


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
