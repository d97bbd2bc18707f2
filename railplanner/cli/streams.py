"""Makes standard output and standard error take any text."""

import codecs
import io
import os
import sys

_PLAINLY = "railplanner-plainly"
_PLAIN_SIGNS = {
    **dict.fromkeys("−–—", "-"),
    **dict.fromkeys("“”„", '"'),
    **dict.fromkeys("‘’‚", "'"),
    **dict.fromkeys("\u00a0\u202f", " "),
    **{"→": "->", "…": "...", "×": "x", "±": "+/-"},
}


def _plainly(error: UnicodeError) -> tuple[str, int]:
    """A letter that the stream's encoding lacks must not end the command."""
    assert isinstance(error, UnicodeEncodeError)
    sign = error.object[error.start]
    escaped = sign.encode("ascii", "backslashreplace").decode()
    return _PLAIN_SIGNS.get(sign, escaped), error.start + 1


def prepare_streams() -> None:
    codecs.register_error(_PLAINLY, _plainly)
    # A built application does not heed the variable.
    is_chosen = "PYTHONIOENCODING" in os.environ and not sys.flags.ignore_environment
    # Into a pipe or a file, Windows would use a code page that holds few languages and no minus.
    encoding = "utf-8" if sys.platform == "win32" and not is_chosen else None
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=encoding, errors=_PLAINLY)
