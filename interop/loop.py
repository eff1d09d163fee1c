"""A plant FMU and a controller FMU in a closed loop under FMPy. Run it on the folder that `ghjb export` wrote."""

import shutil
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

import fmpy
from fmpy import fmi2

Row = dict[str, float]


class Unit:
    """One instance of an FMU, with its real variables by name and the lines that it logged."""

    def __init__(self, folder: Path) -> None:
        self.description = fmpy.read_model_description(folder, validate=False)
        self.references = {v.name: v.valueReference for v in self.description.modelVariables}
        self.log: list[str] = []
        self.callbacks = fmi2.fmi2CallbackFunctions()
        self.callbacks.logger = fmi2.fmi2CallbackLoggerTYPE(lambda *line: self.log.append(line[-1].decode()))
        self.fmu = fmi2.FMU2Slave(
            guid=self.description.guid,
            unzipDirectory=folder,
            modelIdentifier=self.description.coSimulation.modelIdentifier,
            instanceName="unit",
        )
        self.fmu.instantiate(callbacks=self.callbacks)

    def names(self, causality: str) -> list[str]:
        return [v.name for v in self.description.modelVariables if v.causality == causality]

    def get(self, names: list[str]) -> Row:
        return dict(zip(names, self.fmu.getReal([self.references[name] for name in names]), strict=True))

    def set(self, values: Mapping[str, float]) -> None:
        self.fmu.setReal([self.references[name] for name in values], list(values.values()))


class Loop:
    """Both units, wired by name."""

    def __init__(self, plant: Unit, controller: Unit) -> None:
        self.plant = plant
        self.controller = controller
        self.states = plant.names("output")
        self.inputs = [name for name in plant.names("input") if name in controller.names("output")]

    def exchange(self) -> Row:
        x = self.plant.get(self.states)
        self.controller.set(x)
        u = self.controller.get(self.inputs)
        self.plant.set(u)
        return x | u

    def run(self, steps: Iterable[float], *, jacobi: bool = True) -> list[Row]:
        """One row for each communication point. Without `jacobi` the plant gets each new input before it steps."""
        units = (self.plant.fmu, self.controller.fmu)
        for fmu in units:
            fmu.setupExperiment(startTime=0)
            fmu.enterInitializationMode()
        time = 0.0
        rows = [{"time": time} | self.exchange()]
        for fmu in units:
            fmu.exitInitializationMode()
        for step in steps:
            self.controller.fmu.doStep(time, step)
            if not jacobi:
                rows[-1] |= self.exchange()
            self.plant.fmu.doStep(time, step)
            time += step
            rows.append({"time": time} | self.exchange())
        return rows


@contextmanager
def open_unit(file: Path) -> Iterator[Unit]:
    folder = Path(fmpy.extract(file))
    try:
        unit = Unit(folder)
        yield unit
        unit.fmu.freeInstance()
    finally:
        shutil.rmtree(folder)


@contextmanager
def open_loop(folder: Path) -> Iterator[Loop]:
    with open_unit(folder / "plant.fmu") as plant, open_unit(folder / "controller.fmu") as controller:
        yield Loop(plant, controller)


def main(folder: Path) -> None:
    with open_loop(folder) as loop:
        experiment = loop.controller.description.defaultExperiment
        step = float(experiment.stepSize)
        rows = loop.run([step] * round(float(experiment.stopTime) / step))
        for line in loop.controller.log:
            print(line, file=sys.stderr)
    print(",".join(rows[0]))
    for row in rows:
        print(",".join(map(repr, row.values())))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
