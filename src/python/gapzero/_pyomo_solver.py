"""`SolverFactory("gapzero")`, which solves a Pyomo model in this process."""

import time
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from pyomo.opt import (
    OptSolver,
    Solution,
    SolutionStatus,
    SolverFactory,
    SolverResults,
    SolverStatus,
    TerminationCondition,
)

from ._errors import InputError
from ._jvm import Translating, java
from ._model import from_pyomo
from ._tasks import print_lines, wait

if TYPE_CHECKING:
    import pandas as pd

#: By the hundreds of the result code, as Pyomo reads them from a .sol file.
_OUTCOMES = {
    0: (SolverStatus.ok, TerminationCondition.optimal, SolutionStatus.optimal),
    2: (SolverStatus.warning, TerminationCondition.infeasible, SolutionStatus.infeasible),
    4: (SolverStatus.warning, TerminationCondition.maxIterations, SolutionStatus.stoppedByLimit),
    5: (SolverStatus.error, TerminationCondition.internalSolverError, SolutionStatus.error),
}

#: Keywords of `solve` that speak of files, of which there are none here.
_FILE_KEYWORDS = frozenset(
    "keepfiles symbolic_solver_labels file_determinism report_timing logfile solnfile suffixes"
    " io_options warmstart".split()
)


class GapzeroSolver(OptSolver):
    """Its options and outcomes are those of `gapzero STUB -AMPL`."""

    def __init__(self, **keywords: Any) -> None:
        super().__init__(**{**keywords, "type": "gapzero"})

    def available(self, exception_flag: bool = True) -> bool:
        return True

    def license_is_valid(self) -> bool:
        return True

    def warm_start_capable(self) -> bool:
        return True

    def version(self) -> tuple[int, ...]:
        number = str(java("base.Version").NUMBER).partition("-")[0]
        return tuple(int(part) for part in number.split("."))

    def solve(
        self,
        model: Any,
        *,
        options: Mapping[str, object] | None = None,
        options_string: str = "",
        timelimit: float | None = None,
        tee: bool = False,
        load_solutions: bool = True,
        **others: object,
    ) -> Any:
        """Solves from the variables' present values, and loads the point into them."""
        from ._pyomo_model import Translation  # it imports most of Pyomo

        for keyword in others.keys() - _FILE_KEYWORDS:
            raise InputError(f"solve has no keyword {keyword}; give the solver's own in options")
        given = {**self.options, **(options or {})}
        given.pop("solver", None)
        if timelimit:
            given.setdefault("time_limit", timelimit)
        text = " ".join([*(f'{name}="{value}"' for name, value in given.items()), options_string])
        started = time.perf_counter()
        with Translating():
            objective = int(java("io.driver.AmplSolver").objectiveIn(text))
            translation = Translation(model, {}, [], objective)
            task = java("python.ModelTasks").solveForClient(translation.model, text)
            reply = wait(task, "solving", None, (lambda: print_lines(task)) if tee else None)
            results = _results(translation, reply)
        results.solver.time = time.perf_counter() - started
        if tee:
            print(reply.message())
        if load_solutions:
            model.solutions.load_from(results)
            results.solution.clear()
        return results

    def sweep(self, model: Any, *scenarios: Any, **keywords: Any) -> "pd.DataFrame":
        """Short for `gapzero.from_pyomo(model).sweep(...)`."""
        return from_pyomo(model).sweep(*scenarios, **keywords)


def _results(translation: Any, reply: Any) -> Any:
    from pyomo.core import SymbolMap

    results = SolverResults()
    solver = results.solver
    solver.name = "gapzero"
    solver.id = int(reply.code())
    # Pyomo writes the message into YAML without quoting it.
    solver.message = "; ".join(str(reply.message()).replace(": ", ", ").splitlines())
    solver.status, solver.termination_condition, status = _OUTCOMES[solver.id // 100]
    results.problem.number_of_variables = len(translation.variables)
    results.problem.number_of_constraints = len(translation.constraints)
    point = reply.point()
    if point is None:
        return results
    solution = Solution()
    solution.status = status
    solution.message = solver.message
    symbols = SymbolMap()
    values = point.values()
    for variable in translation.variables:
        if not variable.fixed:
            symbols.addSymbol(variable, variable.name)
            solution.variable[variable.name] = {"Value": float(values.get(variable.name))}
    duals = java("io.format.Duals").of(translation.model.declarations(), point)
    for constraint in translation.constraints:
        if duals.containsKey(constraint.name):
            symbols.addSymbol(constraint, constraint.name)
            solution.constraint[constraint.name] = {"Dual": float(duals.get(constraint.name))}
    results.solution.insert(solution)
    results._smap = symbols  # where Pyomo's own solvers leave it for load_from
    return results


SolverFactory.register("gapzero", doc="Complementarity and equilibrium problems")(GapzeroSolver)
