"""Install the committed project into empty environments, from a wheel and from a git URL, and use it there."""

import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
COMMANDS = [
    "decide K9 --sides 2 --certificate k9.json --svg k9.svg",
    "check k9.json",
    "decide K4,5 --sides 1 --max-bundle 1 --engine sat --proof proof",
    "check proof",
    "decide K2,4 --sides 1 --layout 2-layer --engine cpsat",
]


def try_out(requirement: str, folder: Path) -> None:
    venv.create(folder, with_pip=True)
    subprocess.run([folder / "bin/pip", "install", "--quiet", "--only-binary=:all:", requirement], check=True)
    for command in COMMANDS:
        subprocess.run([folder / "bin/fanbundle", *command.split()], cwd=folder, check=True)


def main() -> None:
    url = f"git+{ROOT.as_uri()}"
    with tempfile.TemporaryDirectory() as scratch:
        subprocess.run([sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "-w", scratch, url], check=True)
        try_out(str(next(Path(scratch).glob("*.whl"))), Path(scratch, "from-wheel"))
        try_out(url, Path(scratch, "from-git"))


if __name__ == "__main__":
    main()
