"""The FMUs of `ghjb export --fmi 3`."""

import re
from pathlib import Path

import fmpy
import pytest
from fmpy.validation import validate_fmu
from loop import open_loop
from support import KINDS, PAPER_COSTS, STEP, STEPS, STRICT_C, binary, main_source, run, unpacked

STANDARD = Path(fmpy.__file__).parent / "c-code"
EXAMPLES = pytest.mark.parametrize("example", [*PAPER_COSTS, "odd-names", "sensors"])


@EXAMPLES
def test_fmpy_finds_nothing(exported, example):
    for kind in KINDS:
        assert validate_fmu(str(exported(example, 3) / f"{kind}.fmu")) == []


@EXAMPLES
def test_the_trajectory_is_that_of_fmi_2(exported, example):
    def fly(version):
        with open_loop(exported(example, version)) as loop:
            loop.plant.set({f"initial.{loop.states[1]}": 0.02})
            return loop.run([STEP] * STEPS)

    for row, expected in zip(fly(3), fly(2), strict=True):
        assert row == pytest.approx(expected, rel=0, abs=1e-12)


def test_each_type_and_the_time_are_read(exported):
    with open_loop(exported("hovercraft", 3)) as loop:
        loop.controller.set_delay(0)
        loop.run([STEP] * 20, jacobi=False)
        fmu, references = loop.controller.fmu, loop.controller.references
        assert fmu.getFloat64([references["time"]]) == pytest.approx([2])
        assert fmu.getInt32([references["delay"]]) == [0]
        assert fmu.getInt64([references["status"]]) == [1]
        assert fmu.getBoolean([references["active.speed"]]) == [True]


def test_the_functions_are_the_standards_with_its_signatures(exported):
    fmu = exported("hovercraft", 3) / "controller.fmu"
    names = set(re.findall(r"FMI3_Export \w+TYPE\s+(\w+);", (STANDARD / "fmi3Functions.h").read_text()))
    for platform in ("x86_64-linux", "aarch64-linux"):
        assert set(run("nm", "-Dj", "--defined-only", binary(fmu, platform)).split()) == names
    headers = run("x86_64-w64-mingw32-objdump", "-p", binary(fmu, "x86_64-windows"))
    assert set(re.findall(r"^\t\[ *\d+\] (\w+)$", headers, re.MULTILINE)) == names
    in_place_of_ours = ["-DGHJB_FMI3_H", "-DFMI3_OVERRIDE_FUNCTION_PREFIX", "-include", STANDARD / "fmi3Functions.h"]
    run("gcc", *STRICT_C, "-fsyntax-only", *in_place_of_ours, main_source(fmu))


def test_each_architecture_has_a_folder_with_its_own_code(exported):
    fmu = exported("hovercraft", 3) / "plant.fmu"
    # Where each format keeps the processor's code, and that code.
    marks = {
        "x86_64-linux": (18, 0x3E),
        "aarch64-linux": (18, 0xB7),
        "x86_64-darwin": (4, 7),
        "aarch64-darwin": (4, 12),
    }
    assert {folder.name for folder in (unpacked(fmu) / "binaries").iterdir()} == {*marks, "x86_64-windows"}
    for platform, (offset, code) in marks.items():
        assert binary(fmu, platform).read_bytes()[offset] == code
