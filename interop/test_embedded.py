"""The controllers of `ghjb export --c`, together in one program on a Cortex-M."""

from cortex_m import measure, record
from support import PAPER_COSTS, PROBLEMS


def test_a_cortex_m_gives_the_fmus_controls_within_the_stated_stack(exported, tmp_path):
    recordings = [record(PROBLEMS[example], exported(example), tmp_path / example) for example in PAPER_COSTS]
    for recording, found in zip(recordings, measure(recordings, "Cortex-M4F", tmp_path), strict=True):
        assert found.gap <= 1e-9
        assert 0 < found.stack <= recording.constant("STACK_BYTES")
