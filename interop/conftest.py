import functools
from collections.abc import Callable
from pathlib import Path

import pytest
from support import PAPER_COSTS, PROBLEMS, ghjb


@pytest.fixture(scope="session")
def exported(tmp_path_factory: pytest.TempPathFactory) -> Callable[..., Path]:
    """Gives the folder that an example was exported to. A few get every platform."""
    root = tmp_path_factory.mktemp("exported")

    @functools.cache
    def export(example: str, version: int) -> Path:
        everywhere = example in PAPER_COSTS if version == 2 else example == "hovercraft"
        platforms = [] if everywhere else ["--platforms", "linux64"]
        folder = root / f"{example}-{version}"
        ghjb("export", PROBLEMS[example], "--fmi", str(version), *platforms, "--out", folder)
        return folder

    return lambda example, version=2: export(example, version)
