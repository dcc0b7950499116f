"""Optional dependencies, imported when first needed."""

from __future__ import annotations

import importlib
import importlib.util
import sys
from types import ModuleType


def require(module: str, *, package: str, purpose: str) -> ModuleType:
    """Import `module`, or say which `package` to install for `purpose`."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        command = _install_command(package)
        raise ImportError(f"{purpose} needs {package}; install it with: {command}") from error


def _install_command(package: str) -> str:
    """A command for this very Python, which need not be the one on the PATH."""
    python = f'"{sys.executable}"' if " " in sys.executable else sys.executable or "python"
    if importlib.util.find_spec("pip") is None:  # uv leaves pip out of its environments.
        return f'uv pip install "{package}" --python {python}'
    return f'{python} -m pip install "{package}"'
