"""What the tests share: the examples, the paper's costs, and ways to start programs."""

import json
import os
import subprocess
import zipfile
from collections.abc import Mapping
from pathlib import Path

from loop import Row

HERE = Path(__file__).parent
ROOT = HERE.parent
KINDS = ("plant", "controller")
STEP = 0.1
STEPS = 300
PAPER_COSTS = {"hovercraft": 398.3448, "spacecraft-pointing": 3.9842}
STRICT_C = ("-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "-ffp-contract=off")

# Every problem file but those from the field: of the JSON files, those that name a plant.
EXAMPLES = {
    file.stem: file
    for file in sorted((ROOT / "cosim-config").glob("*.json"))
    if "plant" in json.loads(file.read_text(encoding="utf-8"))
}
# With a problem of our own: its names and units stretch the formats, and it has a look-ahead and a backup.
PROBLEMS = EXAMPLES | {"odd-names": HERE / "odd-names.json", "sensors": ROOT / "cosim-config/sensing/hovercraft.json"}


def run(*command: str | Path, cwd: Path | None = None, env: Mapping[str, str] | None = None) -> str:
    """The standard output of a program that must succeed."""
    done = subprocess.run(
        command, cwd=cwd, env=os.environ | dict(env or {}), capture_output=True, text=True, timeout=600, check=False
    )
    assert done.returncode == 0, (
        f"{command} exited with {done.returncode}:\n{done.stdout[-3000:]}\n{done.stderr[-3000:]}"
    )
    return done.stdout


def ghjb(*arguments: str | Path, env: Mapping[str, str] | None = None) -> str:
    return run(ROOT / "ghjb", *arguments, env=env)


def java(*arguments: str | Path, cwd: Path | None = None) -> str:
    """Runs Java with the tools of pom.xml."""
    return run("java", "-XX:TieredStopAtLevel=1", "-cp", (HERE / "target/classpath").read_text(), *arguments, cwd=cwd)


def unpacked(archive: Path) -> Path:
    """A folder beside the archive, with its content."""
    folder = archive.with_suffix("")
    if not folder.exists():
        with zipfile.ZipFile(archive) as file:
            file.extractall(folder)
    return folder


def main_source(fmu: Path) -> Path:
    (source,) = (unpacked(fmu) / "sources").glob(f"*_{fmu.stem}.c")
    return source


def binary(fmu: Path, platform: str) -> Path:
    (library,) = (unpacked(fmu) / "binaries" / platform).iterdir()
    return library


def paper_cost(example: str, rows: list[Row]) -> float:
    """The cost with Q = I and R = I, by the rule that the paper uses for the example."""
    assert len(rows) == STEPS + 1

    def squares(row: Row, *variables: str) -> float:
        return sum(value**2 for name, value in row.items() if name.split("[")[0] in variables)

    if example == "hovercraft":
        return STEP * sum(squares(row, "p", "v", "u") for row in rows[:-1])
    terms = [squares(row, "sigma", "omega", "u") for row in rows[:-1]] + [squares(rows[-1], "sigma", "omega")]
    return STEP * (sum(terms) - (terms[0] + terms[-1]) / 2)
