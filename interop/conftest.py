import functools
from collections.abc import Callable
from pathlib import Path

import pytest
from support import PAPER_COSTS, PROBLEMS, ghjb


@pytest.fixture(scope="session")
def exported(tmp_path_factory: pytest.TempPathFactory) -> Callable[[str], Path]:
    """Gives the folder that an example was exported to. The paper's examples get every platform."""
    root = tmp_path_factory.mktemp("exported")

    @functools.cache
    def export(example: str) -> Path:
        platforms = "linux64,win64,darwin64" if example in PAPER_COSTS else "linux64"
        ghjb("export", PROBLEMS[example], "--platforms", platforms, "--out", root / example)
        return root / example

    return export
