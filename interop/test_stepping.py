"""Masters whose steps are not the controller's, and many instances at once."""

import random
from concurrent.futures import ThreadPoolExecutor

import pytest
from loop import Loop, Unit, open_loop
from support import KINDS, PAPER_COSTS, STEP, STEPS, unpacked

COUPLINGS = pytest.mark.parametrize("jacobi", [True, False], ids=["jacobi", "sequential"])


def simulate(folder, steps, *, jacobi=True, delay=None, parameters=None):
    """The rows, and the controller's log. The delay fits the master unless it is given."""
    with open_loop(folder) as loop:
        loop.controller.set_delay(int(jacobi) if delay is None else delay)
        loop.controller.set(parameters or {})
        return loop.run(steps, jacobi=jacobi), loop.controller.log


@COUPLINGS
@pytest.mark.parametrize("parts", [2, 3, 10])
@pytest.mark.parametrize("example", PAPER_COSTS)
def test_smaller_steps_give_the_same_trajectory(exported, example, parts, jacobi):
    expected, expected_log = simulate(exported(example), [STEP] * STEPS, jacobi=jacobi)
    rows, log = simulate(exported(example), [STEP / parts] * (STEPS * parts), jacobi=jacobi)
    assert len(log) == len(expected_log)
    for row, expected_row in zip(rows[::parts], expected, strict=True):
        assert row == pytest.approx(expected_row, abs=1e-6)


@COUPLINGS
@pytest.mark.parametrize(
    ("step", "warning"),
    [(0.03, "does not divide"), (0.07, "does not divide"), (0.15, "longer than"), (0.4, "longer than")],
)
def test_an_odd_step_warns_once_and_stays_safe(exported, step, warning, jacobi):
    rows, log = simulate(exported("hovercraft"), [step] * round(30 / step), jacobi=jacobi)
    assert len(log) == 1
    assert warning in log[0]
    # The speed is linear between rows, so its extremes are among them.
    assert 0.99 < max(abs(row["v"]) for row in rows) <= 1 + 1e-9
    assert abs(rows[-1]["p"]) < 0.01


@COUPLINGS
def test_random_steps_up_to_the_period_stay_safe(exported, jacobi):
    draw = random.Random(1)
    steps = [draw.uniform(0.001, STEP) for _ in range(700)]
    rows, _ = simulate(exported("hovercraft"), steps, jacobi=jacobi, parameters={"speed.alpha[1]": 50, "vMax": 0.95})
    assert 0.94 < max(abs(row["v"]) for row in rows) <= 0.95 + 1e-9


@COUPLINGS
@pytest.mark.parametrize("example", PAPER_COSTS)
def test_the_wrong_delay_is_logged_once_with_the_right_one(exported, example, jacobi):
    _, log = simulate(exported(example), [STEP] * STEPS, jacobi=jacobi, delay=int(not jacobi))
    (advice,) = (line for line in log if "Set delay" in line)
    assert f"Set delay = {int(jacobi)}" in advice


def test_instances_of_one_library_on_many_threads_do_not_meet(exported):
    folders = [unpacked(exported("spacecraft-pointing") / f"{kind}.fmu") for kind in KINDS]
    cases = range(32)
    loops = [Loop(*map(Unit, folders)) for _ in cases]

    def fly(case):
        loop = loops[case]
        loop.plant.fmu.reset()
        loop.controller.fmu.reset()
        loop.plant.set({"initial.omega[1]": case / 1000})
        loop.controller.set({"uMax": 0.1 + case / 100})
        return loop.run([STEP] * 100)

    alone = [fly(case) for case in cases]
    with ThreadPoolExecutor(16) as pool:
        assert list(pool.map(fly, cases)) == alone
    assert len({rows[-1]["sigma[1]"] for rows in alone}) == len(cases)
