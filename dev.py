"""Build this checkout into .venv when needed, then run it. Needs only Python and Rust.

python dev.py solve ta051    the nifsp command, with any of its arguments
python dev.py test           all tests, on all cores; further arguments go to pytest
"""

from __future__ import annotations

import hashlib
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = VENV / "built-from"


def main(arguments: list[str]) -> int:
    if not arguments:
        print(__doc__, file=sys.stderr)
        return 2
    if sys.version_info < (3, 10):  # noqa: UP036 (an older one would leave a useless .venv)
        sys.exit("dev.py: Python 3.10 or newer is needed")
    # Ctrl-C reaches the child as well, which may have a best order to print before it ends.
    signal.signal(signal.SIGINT, lambda *_: None)
    if arguments[0] != "test":
        install("all")
        return subprocess.call([PYTHON, "-m", "nifsp_rs", *arguments])
    install("dev")
    return test(arguments[1:])


def test(arguments: list[str]) -> int:
    """Rust's tests build and run beside Python's, and report after them."""
    # "worksteal" keeps neighbouring tests, which share fixtures, in one process until another
    # runs out of work. The user's arguments come last, and so override these.
    pytest = ["-m", "pytest", "--numprocesses=logical", "--dist=worksteal", *arguments]
    with tempfile.TemporaryFile() as report:
        cargo = ["cargo", "test", "--locked", "--workspace"]
        with subprocess.Popen(cargo, cwd=ROOT, stdout=report, stderr=report) as rust:
            python = subprocess.call([PYTHON, *pytest], cwd=ROOT)
        report.seek(0)
        shutil.copyfileobj(report, sys.stdout.buffer)
    return python or rust.returncode


def install(extra: str) -> None:
    """An editable install with `extra`, unless the last one still holds. "dev" includes "all"."""
    digest = build_digest()
    cores = ROOT.glob("python/nifsp_rs/_core.*")
    built = PYTHON.exists() and any(path.suffix in (".so", ".pyd") for path in cores)
    if built and STAMP.exists() and STAMP.read_text() in (f"{digest} {extra}", f"{digest} dev"):
        return
    if shutil.which("cargo") is None:
        sys.exit("dev.py: cargo is not on the PATH; install Rust from https://rustup.rs")
    print("dev.py: building into .venv; the first time takes a few minutes", file=sys.stderr)
    STAMP.unlink(missing_ok=True)
    if not (PYTHON.exists() and any(PYTHON.parent.glob("pip*"))):
        build_step(sys.executable, "-m", "venv", str(VENV))
    pip = [str(PYTHON), "-m", "pip", "--quiet", "--disable-pip-version-check"]
    build_step(*pip, "install", "--editable", f".[{extra}]")
    STAMP.write_text(f"{digest} {extra}")


def build_digest() -> str:
    """Changes with everything that an editable install does not follow by itself."""
    patterns = ("pyproject.toml", "Cargo.*", "rust/*/Cargo.toml", "rust/*/src/**/*.rs")
    digest = hashlib.sha256(os.fsencode(ROOT))
    for path in sorted(path for pattern in patterns for path in ROOT.glob(pattern)):
        digest.update(path.read_bytes())
    return digest.hexdigest()


def build_step(*command: str) -> None:
    # Standard output belongs to nifsp, whose JSON may be piped on.
    if subprocess.call(command, cwd=ROOT, stdin=subprocess.DEVNULL, stdout=sys.stderr):
        sys.exit(f"dev.py: this step failed: {' '.join(command)}")


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
