"""Tries the Windows archive and installer in dist/ under Wine, after build_windows.py.

With --tests it runs the test suite there instead, and further arguments go to pytest.
"""

import shutil
import sys

import installer
import wine
from build_app import DIST
from environment import PYTEST, version


def check_build() -> int:
    made = [*DIST.glob(f"RailPlanner-{version()}-Windows-*.zip"), *DIST.glob(installer.name())]
    if len(made) < 2:
        sys.exit("Run packaging/build_windows.py first.")
    (wine.SOURCE / "dist").mkdir(exist_ok=True)
    for file in made:
        shutil.copy(file, wine.SOURCE / "dist")
    shutil.rmtree(pictures := wine.SOURCE / "build" / "pictures", ignore_errors=True)
    code = wine.run_python("packaging/check_app.py", fresh=True)
    for language in wine.LOCALES:
        words = "packaging/check_installer.py", *([] if language == "en" else ["--brief"])
        code = code or wine.run_python(*words, language=language, fresh=True)
    print(f"Pictures of the windows are in {pictures}")
    return code


def main() -> int:
    if sys.argv[1:2] not in ([], ["--tests"]):
        sys.exit(__doc__)
    wine.prepare()
    return wine.run_python(*PYTEST, *sys.argv[2:]) if sys.argv[1:] else check_build()


if __name__ == "__main__":
    sys.exit(main())
