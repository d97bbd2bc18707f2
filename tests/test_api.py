import re
from pathlib import Path

import railplanner

MANUAL = Path(__file__).parent.parent / "docs" / "python.md"


def test_the_manual_lists_exactly_the_public_names():
    listed = re.search(r"## The public names\n(.*?)\n## ", MANUAL.read_text("utf-8"), re.DOTALL)[1]
    rows = [line.split("|")[1] for line in listed.splitlines() if line.startswith("| `")]
    assert {name for row in rows for name in re.findall(r"`(\w+)", row)} == set(railplanner.__all__)


def test_the_manuals_example_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL)[1], {})
    assert len(railplanner.load("fleet.rail").runs) == 1
