"""The C runtime under AddressSanitizer and UndefinedBehaviorSanitizer. See random_calls.c."""

import pytest
from support import HERE, STRICT_C, main_source, run

CALLS = 100_000
SANITIZE = ("-O1", "-g", "-fsanitize=address,undefined,float-cast-overflow,bounds-strict", "-fno-sanitize-recover=all")


@pytest.mark.parametrize(
    ("example", "kind", "version"),
    [
        ("spacecraft-pointing", "plant", 2),
        ("spacecraft-pointing", "controller", 2),
        ("geofence", "controller", 2),
        ("odd-names", "controller", 2),
        ("sensors", "plant", 3),
        ("sensors", "controller", 3),
        ("spacecraft-pointing", "controller", 3),
    ],
)
def test_random_calls_and_rollback(exported, example, kind, version, tmp_path):
    source = main_source(exported(example, version) / f"{kind}.fmu")
    unit = [f"-DFMI{version}_OVERRIDE_FUNCTION_PREFIX", f"-DIS_{kind.upper()}", "-include", source]
    program = tmp_path / "random_calls"
    run("gcc", *STRICT_C, *SANITIZE, *unit, HERE / "random_calls.c", "-lm", "-o", program)
    steps_taken = int(run(program, str(CALLS), "1"))
    assert steps_taken > CALLS / 20
