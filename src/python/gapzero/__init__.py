"""Solves variational inequalities, complementarity problems and equilibrium problems.

>>> model = gapzero.read("market.mod", "market.dat", parameters=["demand"])
>>> model.solve(set={"demand": 80}).values["q[1]"]

All calls share one Java virtual machine, which starts at the first of them.
"""

from importlib.util import find_spec

from ._errors import ColumnWarning, Error, InputError, MachineError, NoSolutionError
from ._model import Model, from_pyomo, parse, read
from ._result import Point, Result

__all__ = [
    "ColumnWarning",
    "Error",
    "InputError",
    "MachineError",
    "Model",
    "NoSolutionError",
    "Point",
    "Result",
    "from_pyomo",
    "parse",
    "read",
]

if find_spec("pyomo") is not None:
    from . import _pyomo_solver  # noqa: F401 (it registers SolverFactory("gapzero"))
