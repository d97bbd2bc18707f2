"""Colleagues reach a shared file through its group or its access list, so a save keeps those."""

import contextlib
import ctypes
import os
import shutil
import sys
from pathlib import Path

if sys.platform == "win32":
    _ACCESS_LIST = 4  # DACL_SECURITY_INFORMATION
    _windows = ctypes.WinDLL("advapi32", use_last_error=True)

    def access_list(path: Path) -> bytes:
        size = ctypes.c_ulong()
        _windows.GetFileSecurityW(str(path), _ACCESS_LIST, None, 0, ctypes.byref(size))
        found = ctypes.create_string_buffer(size.value)
        if not _windows.GetFileSecurityW(str(path), _ACCESS_LIST, found, size, ctypes.byref(size)):
            raise ctypes.WinError(ctypes.get_last_error())
        return found.raw

    def _copy_users(old: Path, new: Path) -> None:
        _windows.SetFileSecurityW(str(new), _ACCESS_LIST, access_list(old))

else:

    def _copy_users(old: Path, new: Path) -> None:
        known = old.stat()
        os.chown(new, -1, known.st_gid)
        os.chown(new, known.st_uid, -1)  # which only an administrator may


def copy_access(old: Path, new: Path) -> None:
    """As far as the user and the file system allow."""
    with contextlib.suppress(OSError):
        _copy_users(old, new)
    with contextlib.suppress(OSError):
        shutil.copystat(old, new)
    with contextlib.suppress(OSError):
        os.utime(new)
