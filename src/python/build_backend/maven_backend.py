"""A build backend (PEP 517) that leaves the work to Maven, and so needs no Python package."""

import shutil
import subprocess
import tempfile
from pathlib import Path


class UnsupportedOperation(Exception):
    """Tells a frontend to build the wheel straight from the sources."""


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise UnsupportedOperation("gapzero has no source distribution; build the wheel")


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    maven = shutil.which("mvn")
    if maven is None:
        raise SystemExit("gapzero: Maven is needed to build it; install it and JDK 17 or later")
    with tempfile.TemporaryDirectory() as build:
        flags = ["-Dquick", "-Dmaven.test.skip", "-Dassembly.skipAssembly"]
        command = [maven, "--batch-mode", "--quiet", *flags, f"-Dbuild.folder={build}", "package"]
        if subprocess.run(command, check=False).returncode != 0:
            raise SystemExit("gapzero: the build failed; it needs JDK 17 or later")
        (wheel,) = Path(build).glob("*.whl")
        shutil.copy(wheel, wheel_directory)
        return wheel.name
