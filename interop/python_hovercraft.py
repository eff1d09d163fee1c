"""The hovercraft for PythonFMU: a plant that ghjb did not generate."""

from typing import Any

from pythonfmu import Fmi2Causality, Fmi2Initial, Fmi2Slave, Real


class Hovercraft(Fmi2Slave):  # type: ignore[misc]  # PythonFMU has no type information
    def __init__(self, **arguments: Any) -> None:
        super().__init__(**arguments)
        self.u = 0.0
        self.p = 10.0
        self.v = 0.0
        self.register_variable(Real("u", causality=Fmi2Causality.input))
        for state in ("p", "v"):
            self.register_variable(Real(state, causality=Fmi2Causality.output, initial=Fmi2Initial.exact))

    def do_step(self, current_time: float, step_size: float) -> bool:
        self.p += step_size * (self.v + self.u * step_size / 2)
        self.v += step_size * self.u
        return True
