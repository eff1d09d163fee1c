"""A plant FMU and a controller FMU in a closed loop under FMPy. Run it on the folder that `ghjb export` wrote."""

import itertools
import shutil
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

import fmpy
from fmpy import fmi2, fmi3

Row = dict[str, float]


def element_names(name: str, shape: tuple[int, ...] | None) -> list[str]:
    if not shape:
        return [name]
    indices = itertools.product(*(range(1, size + 1) for size in shape))
    return [f"{name}[{','.join(map(str, index))}]" for index in indices]


class Unit:
    """One instance of an FMU, with its real variables by name and the lines that it logged."""

    def __init__(self, folder: Path) -> None:
        self.description = fmpy.read_model_description(folder, validate=False)
        self.is_fmi2 = self.description.fmiVersion == "2.0"
        # An array's elements go by their names in FMI 2.0, such as J[1,2].
        self.elements = {v.valueReference: element_names(v.name, v.shape) for v in self.description.modelVariables}
        self.references = {name: reference for reference, names in self.elements.items() for name in names}
        self.log: list[str] = []
        self.fmu = (fmi2.FMU2Slave if self.is_fmi2 else fmi3.FMU3Slave)(
            guid=self.description.guid,
            unzipDirectory=folder,
            modelIdentifier=self.description.coSimulation.modelIdentifier,
            instanceName="unit",
        )
        if self.is_fmi2:
            self.callbacks = fmi2.fmi2CallbackFunctions()
            self.callbacks.logger = fmi2.fmi2CallbackLoggerTYPE(lambda *line: self.log.append(line[-1].decode()))
            self.fmu.instantiate(callbacks=self.callbacks)
        else:
            self.fmu.instantiate(logMessage=lambda *line: self.log.append(line[-1].decode()))

    def names(self, causality: str) -> list[str]:
        variables = self.description.modelVariables
        return [name for v in variables if v.causality == causality for name in self.elements[v.valueReference]]

    def get(self, names: list[str]) -> Row:
        row = self.get_whole(names)
        return {name: row[name] for name in names}

    def get_whole(self, names: Iterable[str]) -> Row:
        """The named elements, and the others of their arrays."""
        references = self.references_of(names)
        whole = [name for reference in references for name in self.elements[reference]]
        values = self.fmu.getReal(references) if self.is_fmi2 else self.fmu.getFloat64(references, len(whole))
        return dict(zip(whole, values, strict=True))

    def references_of(self, names: Iterable[str]) -> list[int]:
        return list(dict.fromkeys(self.references[name] for name in names))

    def set(self, values: Mapping[str, float]) -> None:
        if self.is_fmi2:
            self.fmu.setReal(self.references_of(values), list(values.values()))
        else:
            self.fmu.setFloat64(self.references_of(values), list((self.get_whole(values) | dict(values)).values()))

    def set_delay(self, delay: int) -> None:
        (self.fmu.setInteger if self.is_fmi2 else self.fmu.setInt32)([self.references["delay"]], [delay])


class Loop:
    """Both units, wired by name."""

    def __init__(self, plant: Unit, controller: Unit) -> None:
        self.plant = plant
        self.controller = controller
        self.states = plant.names("output")
        self.measured = [name for name in self.states if name in controller.names("input")]
        self.inputs = [name for name in plant.names("input") if name in controller.names("output")]

    def exchange(self) -> Row:
        x = self.plant.get(self.states)
        self.controller.set({name: x[name] for name in self.measured})
        u = self.controller.get(self.inputs)
        self.plant.set(u)
        return x | u

    def run(self, steps: Iterable[float], *, jacobi: bool = True) -> list[Row]:
        """One row for each communication point. Without `jacobi` the plant gets each new input before it steps."""
        units = (self.plant.fmu, self.controller.fmu)
        for fmu in units:
            if isinstance(fmu, fmi2.FMU2Slave):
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
