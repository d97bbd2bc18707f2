"""Looking at a user's path. pathlib's own tests raise if a network share has gone away."""

import os
from pathlib import Path


def exists(path: Path) -> bool:
    return os.path.exists(path)


def is_file(path: Path) -> bool:
    return os.path.isfile(path)


def is_folder(path: Path) -> bool:
    return os.path.isdir(path)
