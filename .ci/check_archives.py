"""Fail unless each wheel or sdist that is named holds every file that git has under python/."""

import subprocess
import sys
import tarfile
import zipfile


def package_files(archive: str) -> set[str]:
    if archive.endswith(".whl"):
        with zipfile.ZipFile(archive) as wheel:
            return set(wheel.namelist())
    with tarfile.open(archive) as sdist:
        return {name.partition("/python/")[2] for name in sdist.getnames()}


tracked = subprocess.check_output(["git", "ls-files"], cwd="python", text=True).splitlines()
for archive in sys.argv[1:]:
    if missing := set(tracked) - package_files(archive):
        sys.exit(f"{archive} lacks {', '.join(sorted(missing))}")
    print(f"{archive} holds all {len(tracked)} files")
