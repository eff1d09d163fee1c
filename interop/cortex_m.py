"""Runs controllers of `ghjb export --c` on an emulated Cortex-M, and prints what they need there.

python interop/cortex_m.py PROBLEM.json...
"""

import re
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from loop import open_loop
from support import HERE, STRICT_C, ghjb, run

# QEMU's board, and the compiler's flags. Only the M7's floating-point unit has doubles.
CORES = {
    "Cortex-M4F": ("mps2-an386", "-mcpu=cortex-m4", "-mfpu=fpv4-sp-d16"),
    "Cortex-M7": ("mps2-an500", "-mcpu=cortex-m7", "-mfpu=fpv5-d16"),
}
# With -icount shift=0 an instruction takes 1 ns, and the boards' clock has 25 MHz. Its 24 bits count 671 million.
INSTRUCTIONS_PER_TICK = 40


@dataclass
class Recording:
    """An exported controller, with what its FMU was given and what it answered in a closed loop."""

    source: Path
    times_and_inputs: list[list[float]]
    controls: list[list[float]]

    @property
    def prefix(self) -> str:
        return self.source.stem.removesuffix("_controller")

    def constant(self, name: str) -> int:
        (value,) = re.findall(rf"#define \w+_{name} (\d+)", self.source.with_suffix(".h").read_text(encoding="utf-8"))
        return int(value)


@dataclass
class Measurement:
    gap: float  # the largest, between a control and the FMU's
    flash: int
    stack: int
    mean_instructions: int
    most_instructions: int


def record(problem: Path, fmus: Path, folder: Path) -> Recording:
    """Exports the C to the folder, and runs the FMUs that were exported before."""
    ghjb("export", problem, "--c", "--out", folder)
    (source,) = folder.glob("*.c")
    with open_loop(fmus) as loop:
        experiment = loop.controller.description.defaultExperiment
        step = float(experiment.stepSize)
        count = source.with_suffix(".h").read_text(encoding="utf-8").count("_IN_")
        starts = loop.controller.get(loop.controller.names("input")[:count])
        loop.controller.set_delay(0)
        rows = loop.run([step] * round(float(experiment.stopTime) / step), jacobi=False)[:-1]
        given = [[row["time"], *(row.get(name, start) for name, start in starts.items())] for row in rows]
        return Recording(source, given, [[row[name] for name in loop.inputs] for row in rows])


def write_rows(recordings: list[Recording], file: Path) -> None:
    text = ""
    for recording in recordings:
        rows = recording.times_and_inputs
        text += f'#include "{recording.source.with_suffix(".h")}"\n'
        text += f"static const double {recording.prefix.upper()}_ROWS[][{len(rows[0])}] = {{\n"
        text += "".join("{" + ", ".join(value.hex() for value in row) + "},\n" for row in rows) + "};\n"
    each = " ".join(f"DO({recording.prefix}, {recording.prefix.upper()})" for recording in recordings)
    file.write_text(f"{text}#define EACH_CONTROLLER(DO) {each}\n")


def measure(recordings: list[Recording], core: str, folder: Path) -> list[Measurement]:
    """Links all the controllers into one program, and runs it."""
    board, *flags = CORES[core]
    gcc = ["arm-none-eabi-gcc", *flags, "-mthumb", "-mfloat-abi=hard", *STRICT_C, "-O2", "-nostartfiles"]
    gcc += ["-ffunction-sections", "-fdata-sections", "--specs=nano.specs"]
    objects = [folder / f"{recording.prefix}.o" for recording in recordings]
    flash = []
    for recording, file in zip(recordings, objects, strict=True):
        run(*gcc, "-c", recording.source, "-o", file)
        used = (
            f"-Wl,--gc-sections,-e,{recording.prefix}_step,-u,{recording.prefix}_initialize,-u,{recording.prefix}_set"
        )
        run(*gcc, used, file, "-lm", "-o", folder / "alone.elf")
        flash.append(sum(map(int, run("arm-none-eabi-size", folder / "alone.elf").splitlines()[1].split()[:2])))
    write_rows(recordings, folder / "recorded.h")
    program = folder / "replay.elf"
    places = "-Wl,--section-start=.vectors=0,-Ttext=0x1000,-e,reset"
    run(*gcc, places, "-I", folder, HERE / "cortex_m.c", *objects, "-lm", "-o", program)
    qemu = f"qemu-system-arm -M {board} -icount shift=0 -display none -serial none -monitor none -nic none"
    output = run(*qemu.split(), "-chardev", "stdio,id=out", "-semihosting-config", "chardev=out", "-kernel", program)
    lines = iter(output.splitlines())
    results = []
    for recording, size in zip(recordings, flash, strict=True):
        steps = np.array([[int(word, 16) for word in next(lines).split()] for _ in recording.controls], dtype=np.uint64)
        gap = np.abs(steps[:, 2:].view(np.float64) - recording.controls).max()
        counts = INSTRUCTIONS_PER_TICK * steps[:, 0]
        results.append(Measurement(float(gap), size, int(steps[:, 1].max()), int(counts.mean()), int(counts.max())))
    return results


def main(problems: list[Path]) -> None:
    print("| problem | core | flash | state | stack used | stack stated | instructions, mean | most | gap |")
    for problem in problems:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            ghjb("export", problem, "--platforms", "linux64", "--out", folder)
            recording = record(problem, folder, folder)
            for core in CORES:
                (found,) = measure([recording], core, folder)
                sizes = [found.flash, recording.constant("STATE_BYTES"), found.stack, recording.constant("STACK_BYTES")]
                numbers = " | ".join(f"{n:,}" for n in [*sizes, found.mean_instructions, found.most_instructions])
                print(f"| {problem} | {core} | {numbers} | {found.gap:.0e} |")


if __name__ == "__main__":
    main([Path(argument) for argument in sys.argv[1:]])
