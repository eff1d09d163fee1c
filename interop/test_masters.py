"""The paper's costs, with default parameters, under other people's masters; and another tool's plant under ours."""

import csv
import json
import sysconfig
from pathlib import Path

import pytest
from ecospy import EcosSimulation
from fmpy.ssp.simulation import simulate_ssp
from libcosimpy.CosimEnums import CosimVariableType
from libcosimpy.CosimExecution import CosimExecution
from libcosimpy.CosimLogging import CosimLogLevel, log_output_level
from libcosimpy.CosimObserver import CosimObserver
from loop import open_loop
from support import EXAMPLES, HERE, PAPER_COSTS, PROBLEMS, STEP, STEPS, ghjb, java, paper_cost, run


def signals(folder):
    """The value references of each unit's outputs to the other."""
    with open_loop(folder) as loop:
        return {
            "plant": {name: loop.plant.references[name] for name in loop.states},
            "controller": {name: loop.controller.references[name] for name in loop.inputs},
        }


def fmpy_rows(folder, plant_parameters, _):
    with open_loop(folder) as loop:
        loop.plant.set(plant_parameters)
        rows = loop.run([STEP] * STEPS)
        assert not [line for line in loop.controller.log if "delay" in line or "samplePeriod" in line]
        return rows


def maestro_rows(folder, plant_parameters, scratch):
    outputs = signals(folder)
    other = {"plant": "controller", "controller": "plant"}
    model = {
        "fmus": {f"{{{unit}}}": f"{unit}.fmu" for unit in outputs},
        "connections": {
            f"{{{unit}}}.{unit}.{name}": [f"{{{other[unit]}}}.{other[unit]}.{name}"]
            for unit, names in outputs.items()
            for name in names
        },
        "parameters": {f"{{plant}}.plant.{name}": value for name, value in plant_parameters.items()},
        "algorithm": {"type": "fixed-step", "size": STEP},
        "startTime": 0,
        # Maestro adds up its steps, and leaves out one that rounding puts past the end.
        "endTime": STEP * (STEPS + 0.5),
    }
    (scratch / "mm.json").write_text(json.dumps(model))
    java("org.intocps.maestro.Main", "import", "sg1", "mm.json", "-fsp", folder, "-output", "out", "-i", cwd=scratch)
    with (scratch / "out/outputs.csv").open() as file:
        rows = list(csv.DictReader(file))[: STEPS + 1]
    return [{column.split(".", 2)[-1]: float(value) for column, value in row.items()} for row in rows]


def libcosim_rows(folder, plant_parameters, _):
    log_output_level(CosimLogLevel.WARNING)
    execution = CosimExecution.from_ssp_file(str(folder / "system.ssp"))
    plant = execution.slave_index_from_instance_name("plant")
    references = {variable.name.decode(): variable.reference for variable in execution.slave_variables(plant)}
    for name, value in plant_parameters.items():
        assert execution.real_initial_value(plant, references[name], value)
    observer = CosimObserver.create_time_series()
    assert execution.add_observer(observer)
    series = {
        name: (execution.slave_index_from_instance_name(unit), reference)
        for unit, outputs in signals(folder).items()
        for name, reference in outputs.items()
    }
    for unit, reference in series.values():
        assert observer.start_time_series(unit, reference, CosimVariableType.REAL)
    # The Python wrapper drops the last sample of a series that starts at step 0.
    assert execution.step(STEPS + 1)
    columns = [
        observer.time_series_real_samples(unit, reference, 0, STEPS + 2)[2] for unit, reference in series.values()
    ]
    return [dict(zip(series, row, strict=True)) for row in zip(*columns, strict=True)]


def ecospy_rows(folder, plant_parameters, _):
    outputs = signals(folder)
    with EcosSimulation(ssp_path=str(folder / "system.ssp"), step_size=STEP) as simulation:
        for name, value in plant_parameters.items():
            simulation.set_real(f"plant::{name}", value)
        simulation.init()
        rows = []
        for _step in range(STEPS + 1):
            rows.append({name: simulation.get_real(f"{unit}::{name}") for unit in outputs for name in outputs[unit]})
            simulation.step()
        simulation.terminate()
        return rows


MASTERS = pytest.mark.parametrize(
    "master", [fmpy_rows, maestro_rows, libcosim_rows, ecospy_rows], ids=["FMPy", "Maestro", "libcosim", "ecospy"]
)


@MASTERS
@pytest.mark.parametrize("example", PAPER_COSTS)
def test_the_papers_cost(exported, example, master, tmp_path):
    rows = master(exported(example), {}, tmp_path)
    assert paper_cost(example, rows) == pytest.approx(PAPER_COSTS[example], abs=1e-4)
    if example == "hovercraft":
        assert max(abs(row["v"]) for row in rows) <= 1 + 1e-9


@MASTERS
def test_the_first_input_follows_the_plants_initial_state(exported, master, tmp_path):
    rows = master(exported("hovercraft"), {"initial.p": -10.0}, tmp_path)
    assert rows[0]["u"] == pytest.approx(1)
    assert paper_cost("hovercraft", rows) == pytest.approx(PAPER_COSTS["hovercraft"], abs=1e-4)


@pytest.mark.parametrize("master", [fmpy_rows, libcosim_rows], ids=["FMPy", "libcosim"])
def test_a_loop_with_sensors_has_the_same_noise_under_any_master(exported, master, tmp_path):
    rows = master(exported("sensors"), {"wind": 0.3}, tmp_path)
    ghjb("run", PROBLEMS["sensors"], "--in-process", "--set", "plant:wind=0.3", "--out", tmp_path)
    with (tmp_path / "trajectory.csv").open() as file:
        ours = list(csv.DictReader(file))[: STEPS + 1]
    for name in ("p", "position", "u"):
        assert [row[name] for row in rows] == pytest.approx([float(row[name]) for row in ours], abs=1e-9)
    assert abs(rows[-1]["p"]) < 0.03


def test_fmpys_ssp_runner_keeps_the_limit_though_it_skips_the_initial_exchange(exported):
    result = simulate_ssp(exported("hovercraft") / "system.ssp", stop_time=30, step_size=STEP)
    assert max(abs(result["plant.v"])) == pytest.approx(1, abs=1e-6)
    assert abs(result["plant.p"][-1]) < 1e-3


def test_our_master_closes_the_loop_around_a_pythonfmu_plant(tmp_path):
    run("pythonfmu", "build", "--file", HERE / "python_hovercraft.py", "--dest", tmp_path)
    # A PythonFMU expects its host to be Python, or to have loaded it.
    python = {
        "LD_PRELOAD": str(Path(sysconfig.get_config_var("LIBDIR"), sysconfig.get_config_var("INSTSONAME"))),
        "PYTHONPATH": sysconfig.get_path("purelib"),
    }
    ghjb("run", EXAMPLES["hovercraft"], "--plant", tmp_path / "Hovercraft.fmu", "--out", tmp_path, env=python)
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert summary["safe"]
    assert summary["cost"] == pytest.approx(PAPER_COSTS["hovercraft"], abs=1e-4)
