"""The command line, from the jars of this package."""

import os
import subprocess
import sys

from ._errors import MachineError
from ._jvm import home


def main() -> None:
    try:
        scripts = home() / "bin"
    except MachineError as failure:
        print(f"gapzero: {failure}", file=sys.stderr)
        sys.exit(3)
    if sys.platform == "win32":
        sys.exit(subprocess.run([scripts / "gapzero.cmd", *sys.argv[1:]], check=False).returncode)
    name = os.path.basename(sys.argv[0])
    environment = {**os.environ, "GAPZERO_CALLED_AS": name}
    os.execvpe("sh", ["sh", str(scripts / "gapzero"), *sys.argv[1:]], environment)


if __name__ == "__main__":
    main()
