"""The exceptions and warnings of this package."""


class Error(Exception):
    """The base of gapzero's exceptions. Raised itself, it is a bug in gapzero."""


class InputError(Error, ValueError):
    """A model, a data file or an option is wrong. The message names the place and the remedy."""


class MachineError(Error, RuntimeError):
    """Java, a backend, the disk or the memory failed."""


class NoSolutionError(Error, LookupError):
    """A solution was asked of a result that has none."""


class ColumnWarning(UserWarning):
    """A column of scenarios was not taken by its exact name."""
