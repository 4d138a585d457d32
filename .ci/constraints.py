"""Writes constraints.txt: the version of each package that the installers put on each platform.

python .ci/constraints.py            renews it, with the newest versions that pyproject.toml allows
python .ci/constraints.py --check    fails unless it pins all that each platform needs, as wheels
"""

import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FILE = "constraints.txt"
HEADER = "# What the installers install, on Python 3.11. To renew: python .ci/constraints.py"
# uv's name for each platform, and the environment marker that selects it.
PLATFORMS = {
    "x86_64-pc-windows-msvc": "sys_platform == 'win32'",
    "aarch64-apple-darwin": "sys_platform == 'darwin' and platform_machine == 'arm64'",
    "x86_64-apple-darwin": "sys_platform == 'darwin' and platform_machine == 'x86_64'",
}


def resolve(platform: str, *options: str) -> set[str]:
    """Each `name==version` needed to build and run xlplanner on a platform, from wheels alone."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    wanted = project["project"]["dependencies"] + project["build-system"]["requires"]
    command = [sys.executable, "-m", "uv", "pip", "compile", "-", "--quiet", *options]
    command += ["--python-platform", platform, "--python-version", "3.11"]
    command += ["--only-binary", ":all:", "--no-header", "--no-annotate"]
    pins = subprocess.check_output(command, input="\n".join(wanted), cwd=ROOT, encoding="utf-8")
    return set(pins.split())


def constraints(*options: str) -> str:
    """The file's text. A pin that the platforms do not all share has a line for each that does."""
    pins = {marker: resolve(platform, *options) for platform, marker in PLATFORMS.items()}
    shared = set.intersection(*pins.values())
    lines = [HEADER, *sorted(shared)]
    for marker, own in pins.items():
        lines += ["", *(f"{pin} ; {marker}" for pin in sorted(own - shared))]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    if sys.argv[1:] != ["--check"]:
        (ROOT / FILE).write_text(constraints(), encoding="utf-8", newline="\n")
    elif constraints("--constraints", FILE) != (ROOT / FILE).read_text(encoding="utf-8"):
        sys.exit(f"{FILE} does not match pyproject.toml. Run: python .ci/constraints.py")
