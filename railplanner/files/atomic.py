"""Writing a file so that it is either wholly new or left as it was."""

import contextlib
import errno
import hashlib
import os
import secrets
import shutil
import time
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import TypeVar

from railplanner.files.access import copy_access
from railplanner.files.lookup import is_file
from railplanner.model import InputError, Problem
from railplanner.text import sentences, tr

T = TypeVar("T")

_ABANDONED_SECONDS = 3_600
_PAUSES = (0.05, 0.1, 0.2, 0.4, 0.8)  # in seconds, before each new try
_DENIED = tr(
    "permission is denied: the file or its folder is read-only or in use by another program"
)
_IN_THE_WAY = tr("a file stands where a folder is needed")
_CAUSES = {
    errno.ENOSPC: tr("the disk is full"),
    errno.EDQUOT: tr("the disk quota is used up"),
    errno.EROFS: tr("the disk is read-only"),
    errno.EACCES: _DENIED,
    errno.EPERM: _DENIED,
    errno.ENOENT: tr("there is no such file or folder"),
    errno.EISDIR: tr("it is a folder"),
    errno.EEXIST: _IN_THE_WAY,
    errno.ENOTDIR: _IN_THE_WAY,
}


class ChangedOnDiskError(InputError):
    """Someone else has changed the file since it was read."""


def cause_of(error: OSError) -> str:
    """A clause that can stand alone, so that a translation may put it after a colon."""
    return _CAUSES.get(error.errno or 0) or error.strerror or str(error)


def stamp_of(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _stamp_of_file(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def stamp_on_disk(path: Path) -> str | None:
    """Tells whether a file's content has changed; None if it cannot be read."""
    try:
        return _stamp_of_file(path)
    except OSError:
        return None


def holds_other_than(path: Path, stamp: str) -> bool:
    """For asking before a file is replaced. One that cannot be read may hold anything."""
    try:
        return _patiently(partial(_stamp_of_file, path)) != stamp
    except (FileNotFoundError, NotADirectoryError):
        return False
    except OSError as error:
        message = tr(
            "{file}: not saved, as it could not be checked for someone else's changes: {cause}",
            code="cannot_write",
            file=path,
            cause=cause_of(error),
        )
        raise InputError(message) from None


def _unreadable(path: Path, error: OSError) -> InputError:
    message = tr(
        "{file}: cannot be read, because {cause}",
        code="cannot_read",
        file=path,
        cause=cause_of(error),
    )
    return InputError(message)


def files_in(folder: Path) -> list[Path]:
    try:
        return sorted(folder.iterdir())
    except OSError as error:
        raise _unreadable(folder, error) from None


def read_bytes(path: Path, most: int) -> bytes:
    try:
        with path.open("rb") as file:
            too_large = os.fstat(file.fileno()).st_size > most
            data = b"" if too_large else file.read(most + 1)
    except OSError as error:
        raise _unreadable(path, error) from None
    if too_large or len(data) > most:
        raise InputError(
            tr(
                "{file}: the file is larger than the limit of {size} MB",
                code="too_large",
                file=path,
                size=most // 2**20,
            )
        )
    return data


def require_writable(path: Path) -> None:
    """For asking before long work whose result could then not be saved. It is also tried, as
    `os.access` knows nothing of Windows' locks and access lists."""
    trial = _beside(Path(os.path.realpath(path)))
    try:
        if not os.access(path, os.W_OK):
            raise PermissionError(errno.EACCES, "")
        _patiently(lambda: path.open("r+b").close())
        trial.open("xb").close()
        trial.unlink()
    except OSError as error:
        raise InputError(
            tr(
                "{file}: could not be saved, because {cause}",
                code="cannot_write",
                file=path,
                cause=cause_of(error),
            )
        ) from None


def _patiently(act: Callable[[], T]) -> T:
    """A virus scanner or a sync program often holds a file for a moment."""
    for pause in _PAUSES:
        with contextlib.suppress(PermissionError, BlockingIOError):
            return act()
        time.sleep(pause)
    return act()


def _beside(target: Path) -> Path:
    return target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.tmp")


def write_file(path: Path, data: bytes) -> None:
    write_files({path: data})


def write_folder(folder: Path, files: Mapping[str, bytes]) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            tr(
                "{folder}: cannot be made, because {cause}",
                code="cannot_write",
                folder=folder,
                cause=cause_of(error),
            )
        ) from None
    write_files({folder / name: data for name, data in files.items()})


def write_files(files: Mapping[Path, bytes]) -> None:
    """All or none. No file is replaced until all are safely on the disk beside their old selves,
    and if one then cannot be, those before it are put back."""
    targets = {path: Path(os.path.realpath(path)) for path in files}  # a link stays a link
    staged = {path: _beside(target) for path, target in targets.items()}
    old: dict[Path, Path] = {}
    done: list[Path] = []
    path = Path()
    try:
        for path, data in files.items():
            _stage(targets[path], staged[path], data)
            if len(files) > 1 and targets[path].exists():
                old[path] = _beside(targets[path])
                _keep(targets[path], old[path])
        for path, temporary in staged.items():
            _patiently(partial(temporary.replace, targets[path]))
            done.append(path)
    except BaseException as error:
        stuck = [each for each in done if not _put_back(targets[each], old.pop(each, None))]
        if not isinstance(error, OSError):
            raise
        failed = tr("{file}: not saved, because {cause}.", file=path, cause=cause_of(error))
        message = sentences(failed, _left(path, files, stuck))
        raise InputError([Problem(message, code="cannot_write")]) from None
    finally:
        for temporary in (*staged.values(), *old.values()):
            with contextlib.suppress(OSError):
                temporary.unlink()


def _keep(target: Path, copy: Path) -> None:
    try:
        os.link(target, copy)
    except OSError:  # not every file system has links
        _patiently(partial(shutil.copy2, target, copy))


def _put_back(target: Path, old: Path | None) -> bool:
    try:
        _patiently(partial(old.replace, target) if old else target.unlink)
    except OSError:
        return False
    return True


def _left(path: Path, files: Mapping[Path, bytes], stuck: list[Path]) -> str:
    if stuck:
        return tr(
            "These are new, and could not be put back: {files}.",
            files=", ".join(p.name for p in stuck),
        )
    if len(files) > 1:
        return tr("No file was changed.")
    return tr("The old file is untouched.") if is_file(path) else ""


def _stage(target: Path, temporary: Path, data: bytes) -> None:
    if target.is_dir():
        raise IsADirectoryError(errno.EISDIR, "")
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, "")
    _remove_abandoned(target)
    with temporary.open("xb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
    copy_access(target, temporary)


def _remove_abandoned(target: Path) -> None:
    """A save that was killed leaves its temporary file behind."""
    with contextlib.suppress(OSError):
        for file in target.parent.glob(".*.????????.tmp"):
            is_ours = file.name[1:-13] == target.name[:100]
            if is_ours and time.time() - file.stat().st_mtime > _ABANDONED_SECONDS:
                file.unlink()
