"""Where a model comes from, so that it can be read again with other parameters."""

import os
from collections.abc import Mapping, Sequence
from typing import Any, Protocol

from ._jvm import java, strings
from ._tasks import wait


class Source(Protocol):
    title: str

    def load(self, values: Mapping[str, float | str], changeable: Sequence[str]) -> Any:
        """Java's Model, in which some parameters have other values and some stay changeable."""

    def parameters(self) -> list[str]:
        """The names of the declared parameters, and of any of their entries."""


def _reader(values: Mapping[str, float | str], changeable: Sequence[str]) -> Any:
    reader = java("io.ModelReader").defaults()
    for name, value in values.items():
        text = value if isinstance(value, str) else repr(float(value)).replace("inf", "Infinity")
        reader = reader.withValue(name, text)
    for name in changeable:
        reader = reader.withParameter(name)
    return reader


class Files:
    """A model file and its data files."""

    def __init__(self, paths: Sequence[str | os.PathLike[str]]) -> None:
        self._paths = [os.path.abspath(path) for path in paths]
        self.title = os.path.basename(self._paths[0])

    def load(self, values: Mapping[str, float | str], changeable: Sequence[str]) -> Any:
        return wait(
            java("python.ModelTasks").read(_reader(values, changeable), self._paths), "reading"
        )

    def parameters(self) -> list[str]:
        return strings(wait(java("python.ModelTasks").parametersInFiles(self._paths), "reading"))


class Text:
    """A model's text, which may end with a data section."""

    title = "model"

    def __init__(self, text: str) -> None:
        self._text = text

    def load(self, values: Mapping[str, float | str], changeable: Sequence[str]) -> Any:
        return wait(
            java("python.ModelTasks").parse(_reader(values, changeable), self._text), "reading"
        )

    def parameters(self) -> list[str]:
        return strings(wait(java("python.ModelTasks").parametersInText(self._text), "reading"))
