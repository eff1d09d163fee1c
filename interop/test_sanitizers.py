"""The C runtime under AddressSanitizer and UndefinedBehaviorSanitizer. See random_calls.c."""

import pytest
from support import HERE, STRICT_C, main_source, run

CALLS = 100_000
SANITIZE = ("-O1", "-g", "-fsanitize=address,undefined,float-cast-overflow,bounds-strict", "-fno-sanitize-recover=all")


@pytest.mark.parametrize(
    ("example", "kind"),
    [
        ("spacecraft-pointing", "plant"),
        ("spacecraft-pointing", "controller"),
        ("geofence", "controller"),
        ("odd-names", "controller"),
    ],
)
def test_random_calls_and_rollback(exported, example, kind, tmp_path):
    source = main_source(exported(example) / f"{kind}.fmu")
    program = tmp_path / "random_calls"
    run("gcc", *STRICT_C, *SANITIZE, "-include", source, HERE / "random_calls.c", "-lm", "-o", program)
    steps_taken = int(run(program, str(CALLS), "1"))
    assert steps_taken > CALLS / 20
