"""The `shoal` command, which is the program that came with the package."""

import os
import sys
from pathlib import Path
from typing import NoReturn


def main() -> NoReturn:
    # The program takes this process over, so that a scheduler's signals reach it.
    program = str(Path(__file__).parent / "bin" / "shoal")
    os.execv(program, [program, *sys.argv[1:]])


if __name__ == "__main__":
    main()
