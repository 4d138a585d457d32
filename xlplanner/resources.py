"""The files that ship with the package."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
# A wheel carries templates/ inside the package; a checkout has it at the top.
TEMPLATES = _PACKAGE / "templates"
if not TEMPLATES.is_dir():
    TEMPLATES = _PACKAGE.parent / "templates"

WORKING_TIME_SETS = {path.stem: path for path in sorted((TEMPLATES / "working-time").glob("*.csv"))}
