import json

import pytest

from railplanner.cli import main


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Gives what is printed; as an object with --json, and only the errors if `code` is not 0."""
    monkeypatch.chdir(tmp_path)

    def run(*words, code=0):
        with pytest.raises(SystemExit) as ended:
            main([str(word) for word in words])
        out, err = capsys.readouterr()
        assert ended.value.code == code, err
        return err if code else json.loads(out) if "--json" in words else out + err

    return run
