"""Solves the open-loop problem that OptimumBenchmark writes to the standard input, with Ipopt through CasADi.

It prints the seconds that the set-up took, then for each starting guess the seconds, the iterations and the cost.
"""

import json
import operator
import sys
import time
from collections.abc import Callable
from typing import Any

import casadi

OPERATIONS: dict[str, Callable[..., casadi.SX]] = {
    "NEGATE": operator.neg,
    "ADD": operator.add,
    "SUBTRACT": operator.sub,
    "MULTIPLY": operator.mul,
    "DIVIDE": operator.truediv,
    "SQRT": casadi.sqrt,
}


def model(problem: dict[str, Any]) -> casadi.Function:
    """The function from one node's states and inputs to the dynamics, the margins, the running cost and q."""
    w = casadi.SX.sym("w", len(problem["guesses"][0][0]))
    nodes = casadi.vertsplit(w)
    for operation, *operands in problem["nodes"]:
        if operation == "CONSTANT":
            nodes.append(casadi.SX(operands[0]))
        else:
            nodes.append(OPERATIONS[operation](*(nodes[i] for i in operands)))
    outputs = [casadi.vertcat(*(nodes[i] for i in problem[key])) for key in ("dynamics", "margins", "costs")]
    return casadi.Function("model", [w], outputs)


def transcription(problem: dict[str, Any]) -> tuple[dict[str, casadi.SX], list[float]]:
    """The explicit midpoint rule with the trapezoid cost, and the upper bounds of its rows."""
    at = model(problem)
    h, n = problem["step"], len(problem["dynamics"])
    steps, size = len(problem["guesses"][0]) - 1, len(problem["guesses"][0][0])
    w = casadi.SX.sym("w", size, steps + 1)
    cost = h / 2 * at(w[:, steps])[2][1]
    rows = []
    for k in range(steps):
        slope, _, costs = at(w[:, k])
        cost += (h / 2 if k == 0 else h) * costs[0]
        middle = casadi.vertcat(w[:n, k] + h / 2 * slope, w[n:, k])
        rows += [w[:n, k] + h * at(middle)[0] - w[:n, k + 1], at(w[:, k + 1])[1]]
    upper = ([0.0] * n + [casadi.inf] * len(problem["margins"])) * steps
    return {"x": casadi.vec(w), "f": cost, "g": casadi.vertcat(*rows)}, upper


def bounds(problem: dict[str, Any], side: str, free: float) -> list[float]:
    """One side of the variables' bounds. The first states and the last, unused inputs are fixed."""
    n, steps = len(problem["dynamics"]), len(problem["guesses"][0]) - 1
    start: list[float] = problem["guesses"][0][0][:n]
    limit: list[float] = problem[side]
    return start + (limit + [free] * n) * steps + [0.0] * len(limit)


def main() -> None:
    problem = json.load(sys.stdin)
    started = time.perf_counter()
    nlp, upper = transcription(problem)
    solver = casadi.nlpsol("optimum", "ipopt", nlp, {"print_time": False, "ipopt": {"print_level": 0, "sb": "yes"}})
    print(time.perf_counter() - started)
    low, high = bounds(problem, "lower", -casadi.inf), bounds(problem, "upper", casadi.inf)
    for guess in problem["guesses"]:
        first = [value for node in guess for value in node]
        started = time.perf_counter()
        solution = solver(x0=first, lbx=low, ubx=high, lbg=0, ubg=upper)
        seconds = time.perf_counter() - started
        print(seconds, solver.stats()["iter_count"], float(solution["f"]) if solver.stats()["success"] else "NaN")


if __name__ == "__main__":
    main()
