"""Finds the jars, and starts the one Java virtual machine of this process."""

import faulthandler
import functools
import os
import shlex
import shutil
import subprocess
import sys
import threading
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import jpype

from ._errors import Error, InputError, MachineError

_FLAGS = [
    "-Xrs",  # signals stay with Python
    "-XX:+DisplayVMOutputToStderr",
    "-XX:-UsePerfData",
    "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED",
    "--enable-native-access=ALL-UNNAMED",
]
_LIBRARIES = ["lib/server/libjvm.so", "lib/server/libjvm.dylib", "bin/server/jvm.dll"]

_starting = threading.Lock()
_classes: dict[str, Any] = {}

if sys.platform != "win32":
    os.register_at_fork(after_in_child=_classes.clear)


def home() -> Path:
    """The folder with bin and lib: the wheel's own, or in a checkout the launcher's build."""
    package = Path(__file__).resolve().parent
    if (package / "home").is_dir():
        return package / "home"
    checkout = package.parents[2]
    if not (checkout / "pom.xml").is_file():
        raise MachineError(f"the jars are missing from {package}; install gapzero's wheel")
    launcher = ["sh", str(checkout / "gapzero"), "-v"]
    if subprocess.run(launcher, stdout=subprocess.DEVNULL, check=False).returncode != 0:
        raise MachineError(f"gapzero could not be built; run {checkout / 'gapzero'} to see why")
    return checkout / "target" / "launcher" / "home"


def _library() -> str:
    """The same Java as the command line takes."""
    program = shutil.which("java")
    folder = os.environ.get("JAVA_HOME") or (program and Path(program).resolve().parents[1])
    for name in _LIBRARIES:
        if folder and Path(folder, name).is_file():
            return str(Path(folder, name))
    if os.environ.get("JAVA_HOME"):
        raise MachineError(f"there is no Java in {folder}; set JAVA_HOME to Java 17 or later")
    return str(jpype.getDefaultJVMPath())


def _jpype_jars() -> list[str]:
    """Debian keeps JPype's own jar where JPype does not look for it."""
    usual = Path(jpype.__file__).parents[1] / "org.jpype.jar"
    debian = Path("/usr/share/java/org.jpype.jar")
    return [str(debian)] if debian.is_file() and not usual.is_file() else []


def _flags() -> list[str]:
    own = shlex.split(" ".join(os.environ.get(n, "") for n in ("JAVA_OPTS", "GAPZERO_JAVA_OPTS")))
    others = [*own, *os.environ.get("JAVA_TOOL_OPTIONS", "").split()]
    chosen = any(flag.startswith("-XX:+Use") and flag.endswith("GC") for flag in others)
    return _FLAGS + ([] if chosen else ["-XX:+UseParallelGC"]) + own


@functools.cache
def _start() -> int:
    """Returns the process that the JVM runs in."""
    jars = [str(jar) for jar in sorted((home() / "lib").glob("*.jar"))]
    if jpype.isJVMStarted():
        for jar in jars:
            jpype.addClassPath(jar)
    else:
        # The JVM uses SIGSEGV in its normal work, so its handler must not be replaced later.
        faulthandler.disable()
        try:
            jpype.startJVM(_library(), *_flags(), classpath=jars + _jpype_jars(), interrupt=True)
        except (OSError, RuntimeError, SystemError, ValueError) as failure:
            raise MachineError(
                f"cannot start Java ({failure}); install Java 17 or later, or set JAVA_HOME to it"
            ) from None
    keywords = jpype.JClass("dev.gapzero.python.Keywords")()
    jpype.JClass("dev.gapzero.base.Control").install(keywords)
    return os.getpid()


def java(name: str) -> Any:
    """A class of the JDK by its full name, or one of gapzero's by its name below dev.gapzero."""
    if name not in _classes:
        with _starting:
            process = _start()
        if process != os.getpid():
            raise MachineError(
                "Java does not survive a fork; use threads, or multiprocessing's method 'spawn'"
            )
        _classes[name] = jpype.JClass(name if name.startswith("java.") else "dev.gapzero." + name)
    return _classes[name]


def java_list(items: Iterable[Any]) -> Any:
    result = java("java.util.ArrayList")()
    for item in items:
        result.add(item)
    return result


def strings(items: Iterable[Any]) -> list[str]:
    return [str(item) for item in items]


class Translating:
    """A context in which Java's exceptions become this package's, with the same messages."""

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, failure: Any, traceback: object) -> None:
        # Without a JVM, JPype aborts on the last of these tests.
        if failure is None or not jpype.isJVMStarted() or not isinstance(failure, jpype.JException):
            return
        message = str(failure.getMessage())
        if isinstance(failure, java("base.InputException")):
            raise InputError(message) from None
        if isinstance(failure, java("java.nio.file.InvalidPathException")):
            raise InputError(f"{message}; rename it, or start Python with LC_ALL=C.UTF-8") from None
        if isinstance(failure, java("base.MachineException")):
            raise MachineError(message) from None
        if isinstance(failure, java("java.lang.OutOfMemoryError")):
            raise MachineError(
                "Java is out of memory; start Python with, for example, GAPZERO_JAVA_OPTS=-Xmx16g"
            ) from None
        raise Error(f"internal error ({failure}). This is a bug: please report it") from failure
