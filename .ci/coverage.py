#!/usr/bin/env python3
"""Runs a command that builds and steps FMUs, and lists the branches of the C step logic that none of them took.

.ci/coverage.py COMMAND...

The command gets this very file as its C compiler, which then keeps each FMU's sources and builds them for gcov.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

FOLDER = "GHJB_COVERAGE"
RUNTIME = Path(__file__).parent.parent / "fmu-export/src/main/resources/org/ghjb/internal/export/runtime"


def compile_for_gcov(root: str, arguments: list[str]) -> None:
    if arguments == ["--version"]:
        print(root)  # new each time, so that no binary comes from the cache
        return
    kept = shutil.copytree(".", tempfile.mkdtemp(dir=root), dirs_exist_ok=True)
    subprocess.run(["gcc", *arguments, "-O0", "--coverage"], cwd=kept, check=True)
    shutil.copy(Path(kept, arguments[arguments.index("-o") + 1]), ".")


def report(root: Path) -> None:
    # A problem's sizes fold some branches away, so a line's branches are told apart by their number too.
    taken: dict[tuple[str, int], dict[int, set[int]]] = defaultdict(lambda: defaultdict(set))
    for counts in root.glob("*/*.gcda"):
        output = subprocess.check_output(["gcov", "--branch-probabilities", "--json-format", "--stdout", counts])
        for file in json.loads(output)["files"]:
            if (RUNTIME / file["file"]).exists() and not file["file"].startswith("fmi"):
                for line in file["lines"]:
                    if branches := line["branches"]:
                        found = {index for index, branch in enumerate(branches) if branch["count"]}
                        taken[file["file"], line["line_number"]][len(branches)] |= found
    if not taken:
        sys.exit("The command stepped no FMU.")
    total = missed = 0
    for (name, number), forms in sorted(taken.items()):
        count = max(forms)
        left = count - len(forms[count])
        total += count
        missed += left
        if left:
            text = (RUNTIME / name).read_text(encoding="utf-8").splitlines()[number - 1].strip()
            print(f"{name}:{number}: {left} of {count} not taken: {text}")
    print(f"{total - missed} of {total} branches were taken.")


def main() -> None:
    if FOLDER in os.environ:
        compile_for_gcov(os.environ[FOLDER], sys.argv[1:])
        return
    with tempfile.TemporaryDirectory() as root:
        subprocess.run(sys.argv[1:], env=os.environ | {FOLDER: root, "CC": str(Path(__file__).resolve())}, check=True)
        report(Path(root))


if __name__ == "__main__":
    main()
