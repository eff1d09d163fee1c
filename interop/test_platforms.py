"""The binaries: what they export and need, their size and bytes, and their numbers on other platforms."""

import os
import re
import shutil
import struct
from pathlib import Path

import fmpy
import numpy as np
import pytest
from loop import Unit, open_loop
from support import HERE, KINDS, PAPER_COSTS, PROBLEMS, STEP, STEPS, STRICT_C, binary, ghjb, main_source, run

POINTING = "spacecraft-pointing"
QEMU = ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"]


@pytest.fixture(scope="module")
def fmi_functions():
    """The common and co-simulation functions, from the standard's own header."""
    header = (Path(fmpy.__file__).parent / "c-code/fmi2Functions.h").read_text()
    names = re.findall(r"FMI2_Export \w+TYPE\s+(\w+);", header)
    model_exchange = names[names.index("fmi2EnterEventMode") : names.index("fmi2SetRealInputDerivatives")]
    return set(names) - set(model_exchange)


@pytest.fixture(scope="module")
def wine(tmp_path_factory):
    environment = {
        "WINEPREFIX": str(tmp_path_factory.mktemp("wine")),
        "WINEDEBUG": "-all",
        "WINEDLLOVERRIDES": "mscoree,mshtml=",
    }
    yield environment
    run("wineserver", "--wait", env=environment)
    shutil.rmtree(environment["WINEPREFIX"])


def assert_linux_trajectory(folder, compiler, launcher, libraries, scratch, env=None):
    with open_loop(folder) as loop:
        expected = [[row[name] for name in loop.states + loop.inputs] for row in loop.run([STEP] * STEPS)]
        units = (loop.plant, loop.controller)
    arguments = [STEPS, STEP]
    for library, unit in zip(libraries, units, strict=True):
        arguments += [library, unit.description.guid]
    for source, names in enumerate((loop.states, loop.inputs)):
        for name in names:
            arguments += [source, units[source].references[name], units[1 - source].references[name]]
    master = scratch / "closed_loop.exe"
    run(compiler, *STRICT_C, *([] if loop.plant.is_fmi2 else ["-DFMI3"]), HERE / "closed_loop.c", "-o", master)
    output = run(*launcher, master, *map(str, arguments), env=env)
    np.testing.assert_allclose(np.loadtxt(output.splitlines()), expected, rtol=0, atol=1e-9)


@pytest.mark.parametrize("example", PAPER_COSTS)
def test_the_windows_binary_under_wine(exported, example, wine, tmp_path):
    libraries = [binary(exported(example) / f"{kind}.fmu", "win64") for kind in KINDS]
    assert_linux_trajectory(exported(example), "x86_64-w64-mingw32-gcc", ["wine"], libraries, tmp_path, wine)


@pytest.mark.parametrize("example", PAPER_COSTS)
def test_the_sources_on_aarch64_under_qemu(exported, example, tmp_path):
    compiler = "aarch64-linux-gnu-gcc"
    libraries = [tmp_path / f"{kind}.so" for kind in KINDS]
    for kind, library in zip(KINDS, libraries, strict=True):
        source = main_source(exported(example) / f"{kind}.fmu")
        run(compiler, *STRICT_C, "-O2", "-fPIC", "-shared", source, "-lm", "-o", library)
    assert_linux_trajectory(exported(example), compiler, QEMU, libraries, tmp_path)


def test_the_arm_binary_of_fmi_3_under_qemu(exported, tmp_path):
    folder = exported("hovercraft", 3)
    libraries = [binary(folder / f"{kind}.fmu", "aarch64-linux") for kind in KINDS]
    assert_linux_trajectory(folder, "aarch64-linux-gnu-gcc", QEMU, libraries, tmp_path)


@pytest.mark.parametrize("compiler", ["gcc", "python-zig"])
def test_the_linux_binary_exports_fmi_and_needs_only_glibc_2_17(compiler, fmi_functions, tmp_path):
    # This plant calls exp, log and pow, which have newer versions.
    ghjb("export", PROBLEMS["odd-names"], "--platforms", "linux64", "--out", tmp_path, env={"CC": compiler})
    library = binary(tmp_path / "controller.fmu", "linux64")
    assert set(run("nm", "-Dj", "--defined-only", library).split()) == fmi_functions
    needed = set(re.findall(r"NEEDED\s+(\S+)", run("objdump", "-p", library)))
    assert needed <= {"libc.so.6", "libm.so.6"}
    imports = run("nm", "-Dj", "--undefined-only", library)
    assert "pow@GLIBC" in imports
    assert max(int(minor) for minor in re.findall(r"GLIBC_2\.(\d+)", imports)) <= 17
    with open_loop(tmp_path) as loop:
        loop.plant.set({"initial.θ": 0.2})
        assert abs(loop.run([STEP] * STEPS)[-1]["θ"]) < 1e-3


def test_the_windows_binary_exports_fmi_and_needs_only_the_system(exported, fmi_functions):
    headers = run("x86_64-w64-mingw32-objdump", "-p", binary(exported(POINTING) / "controller.fmu", "win64"))
    assert set(re.findall(r"^\t\[ *\d+\] (\w+)$", headers, re.MULTILINE)) == fmi_functions
    assert set(re.findall(r"DLL Name: (\S+)", headers)) <= {"KERNEL32.dll", "msvcrt.dll"}


def test_the_macos_binary_holds_a_library_for_each_processor(exported):
    content = binary(exported(POINTING) / "controller.fmu", "darwin64").read_bytes()
    assert struct.unpack_from(">II", content) == (0xCAFEBABE, 2)
    for index, processor in enumerate((0x01000007, 0x0100000C)):
        listed, _, offset, size, _ = struct.unpack_from(">5I", content, 8 + 20 * index)
        magic, own, _, kind = struct.unpack_from("<4I", content, offset)
        assert (magic, own, listed, kind) == (0xFEEDFACF, processor, processor, 6)
        assert b"_fmi2DoStep\0" in content[offset : offset + size]


def test_on_windows_and_macos_sources_link_together_with_no_flags(exported, fmi_functions, tmp_path):
    sources = [main_source(exported("hovercraft") / f"{kind}.fmu") for kind in KINDS]
    gcc = ["x86_64-w64-mingw32-gcc", *STRICT_C]
    calls = " + ".join(f"*{source.stem}_fmi2GetVersion()" for source in sources)
    declarations = "".join(f"const char *{source.stem}_fmi2GetVersion(void);\n" for source in sources)
    (tmp_path / "main.c").write_text(f"{declarations}int main(void) {{ return {calls}; }}\n")
    run(*gcc, tmp_path / "main.c", *sources, "-o", tmp_path / "both.exe")
    run(
        "python-zig",
        "cc",
        "-target",
        "aarch64-macos",
        *STRICT_C,
        tmp_path / "main.c",
        *sources,
        "-o",
        tmp_path / "both",
    )
    run(*gcc, "-shared", sources[0], "-o", tmp_path / "plant.dll")
    headers = run("x86_64-w64-mingw32-objdump", "-p", tmp_path / "plant.dll")
    assert set(re.findall(r"^\t\[ *\d+\] (\w+)$", headers, re.MULTILINE)) >= fmi_functions


@pytest.mark.parametrize("version", [2, 3])
def test_fmpys_cmake_project_builds_a_library_that_loads(exported, version, tmp_path):
    run("fmpy", "create-cmake-project", exported("hovercraft", version) / "plant.fmu", cwd=tmp_path)
    project = tmp_path / "plant"
    for library in project.glob("binaries/*/*.so"):
        library.write_bytes(b"")
    run("cmake", "-S", project, "-B", tmp_path / "build")
    run("cmake", "--build", tmp_path / "build")
    assert Unit(project).get(["initial.p"]) == {"initial.p": 10}


def test_the_sources_keep_no_global_state(exported, tmp_path):
    for kind in KINDS:
        run("gcc", *STRICT_C, "-fno-pic", "-c", main_source(exported(POINTING) / f"{kind}.fmu"), "-o", tmp_path / "a.o")
        assert re.findall(r" [bBdDC] (\S+)", run("nm", tmp_path / "a.o")) == []


def test_a_spacecraft_fmu_with_three_binaries_is_small(exported):
    for kind in KINDS:
        assert (exported(POINTING) / f"{kind}.fmu").stat().st_size < 500_000


def test_the_same_input_gives_the_same_bytes(exported, tmp_path):
    elsewhere = {
        "GHJB_CACHE": str(tmp_path / "cache"),
        "TZ": "Asia/Tokyo",
        "JAVA_TOOL_OPTIONS": "-Duser.language=tr -Duser.country=TR",
        "ZIG_LOCAL_CACHE_DIR": str(tmp_path / "zig"),
    }
    first = exported(POINTING)
    # The binaries are compiled anew. The value function takes long, and has tests of its own.
    cache = Path(
        os.environ.get("GHJB_CACHE") or Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "ghjb")
    )
    shutil.copytree(cache, tmp_path / "cache", ignore=shutil.ignore_patterns("binary-*", ".*"))
    ghjb("export", PROBLEMS[POINTING], "--platforms", "darwin64,win64,linux64", "--out", tmp_path, env=elsewhere)
    for name in ("plant.fmu", "controller.fmu", "system.ssp"):
        assert (tmp_path / name).read_bytes() == (first / name).read_bytes(), name
