"""Installs, uses, upgrades and removes the installer in dist/, on Windows or under Wine.

It really installs for the user who runs it, so it refuses where RailPlanner is installed. It needs
Pillow, and leaves pictures of each window in build/pictures.
"""

import argparse
import ctypes
import locale
import os
import subprocess
import sys
import tempfile
import winreg
from pathlib import Path

import desktop
import installer
from checking import require
from environment import ROOT, version
from trial import CONSOLE, WINDOWED, Trial

SETUP = ROOT / "dist" / installer.name()
USER, COMPUTER = winreg.HKEY_CURRENT_USER, winreg.HKEY_LOCAL_MACHINE
ENTRY = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\RailPlanner"
SUFFIX, FILE_TYPE = r"Software\Classes\.rail", r"Software\Classes\RailPlanner.Project"
LANGUAGE = locale.windows_locale[ctypes.windll.kernel32.GetUserDefaultUILanguage()][:2]
PICTURES = ROOT / "build" / "pictures"
_TYPE_NAMES = {"pl": "Projekt programu RailPlanner", "de": "RailPlanner-Projekt"}
_IS_WINE = hasattr(ctypes.windll.ntdll, "wine_get_version")
_IS_RUNNING = 3  # the installer's exit code


def stored(root: int, key: str, name: str = "") -> str | None:
    try:
        with winreg.OpenKey(root, key) as found:
            return str(winreg.QueryValueEx(found, name)[0])
    except FileNotFoundError:
        return None


def menu_entry(root: int) -> Path:
    data = os.environ["APPDATA" if root == USER else "PROGRAMDATA"]
    return Path(data, r"Microsoft\Windows\Start Menu\Programs\RailPlanner.lnk")


def traces(root: int) -> list[bool]:
    values = stored(root, ENTRY, "DisplayName"), stored(root, SUFFIX), stored(root, FILE_TYPE)
    return [*map(bool, values), menu_entry(root).exists()]


def setup(options: str) -> int:
    return subprocess.call(f'"{SETUP}" {options}')  # /D= takes no quotes


def remove_silently(root: int) -> None:
    subprocess.run(stored(root, ENTRY, "QuietUninstallString") or "", check=True)
    desktop.wait_for(lambda: not any(traces(root)), "the uninstaller")  # it runs from a copy


def check_wizard() -> Path:
    with subprocess.Popen([SETUP]) as wizard:
        pages = desktop.go_through(
            desktop.window_with("RailPlanner"), PICTURES / f"{LANGUAGE}-install"
        )
    require((pages, wizard.returncode) == (3, 0), "the installer ends well after three pages")
    desktop.close(desktop.window_with("RailPlanner"))
    require(True, "its last page starts the program")
    folder = Path(os.environ["LOCALAPPDATA"], "Programs", "RailPlanner")
    require((folder / WINDOWED).exists(), f"it is in {folder}")
    require(all(traces(USER)), "it is in the Start menu and among the installed programs")
    require(not any(traces(COMPUTER)), "nothing is written where only an administrator may")
    name = _TYPE_NAMES.get(LANGUAGE, "RailPlanner project")
    require(stored(USER, FILE_TYPE) == name, f"it follows Windows' language: {name}")
    return folder


def double_click(project: Path, root: int) -> int:
    """Gives the window that opens."""
    if root == USER and _IS_WINE:  # whose shell reads only the computer's file types
        command = stored(USER, rf"Software\Classes\{stored(USER, SUFFIX)}\shell\open\command")
        subprocess.Popen((command or "").replace("%1", str(project)))
        how = "the command that is registered for it"
    else:
        os.startfile(project)
        how = "a double click"
    window = desktop.window_with(project.stem)
    require(window, f"a project opens by {how}")
    return window


def check_opening(trial: Trial, folder: Path) -> Path:
    project = trial.home / "Tabor żółty.rail"
    trial.run(folder / CONSOLE, "new", project, "--example", "coastal")
    window = double_click(project, USER)
    files = set(folder.rglob("*"))
    code = setup("/S")
    require(
        code == _IS_RUNNING and set(folder.rglob("*")) == files,
        "while it runs, an upgrade refuses and changes nothing",
    )
    desktop.photograph(window, PICTURES / f"{LANGUAGE}-opened.png")
    desktop.close(window)
    return project


def check_removing(folder: Path, project: Path) -> None:
    desktop.wait_for(lambda: is_closed(folder / WINDOWED), "the program to end")
    subprocess.run(stored(USER, ENTRY, "UninstallString") or "", check=True)
    desktop.go_through(desktop.window_with("RailPlanner"), PICTURES / f"{LANGUAGE}-remove")
    require(not folder.exists() and not any(traces(USER)), "the uninstaller leaves nothing")
    require(project.exists(), "but the project")


def is_closed(program: Path) -> bool:
    try:
        program.open("r+b").close()
    except PermissionError:
        return False
    return True


def check_upgrade(trial: Trial) -> None:
    folder, other = trial.home / "Programy kolejowe", trial.home / "Inny folder"
    require(setup(f"/S /D={folder}") == 0, "it installs silently into a chosen folder")
    (project := folder / "beside the program.rail").write_text("kept")
    (library := folder / "_internal" / "of an older version.dll").write_text("old")
    (folder / CONSOLE).write_text("old")
    with winreg.CreateKey(USER, ENTRY) as entry:
        winreg.SetValueEx(entry, "DisplayVersion", 0, winreg.REG_SZ, "1.0.0")
    require(setup("/S") == 0, "it upgrades silently")
    told = trial.run(folder / CONSOLE, "--version").split()[-1]
    require(told == stored(USER, ENTRY, "DisplayVersion") == version(), "in place")
    require(not library.exists() and project.exists(), "old libraries go, and a project stays")
    require(setup(f"/S /D={other}") == 0, "it moves to another folder")
    require(list(folder.iterdir()) == [project], "which leaves only the project in the old one")
    project = project.rename(other / project.name)
    remove_silently(USER)
    require(list(other.iterdir()) == [project], "a silent removal leaves only the project")


def check_all_users(project: Path) -> None:
    folder = Path(os.environ["PROGRAMFILES"], "RailPlanner")
    require(setup("/S /ALLUSERS") == 0 and (folder / WINDOWED).exists(), f"it installs in {folder}")
    require(all(traces(COMPUTER)) and not any(traces(USER)), "for all users")
    desktop.close(double_click(project, COMPUTER))
    desktop.wait_for(lambda: is_closed(folder / WINDOWED), "the program to end")
    remove_silently(COMPUTER)
    require(not folder.exists(), "and is removed for all")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--brief", action="store_true", help="only what depends on the language")
    is_brief = parser.parse_args().brief
    if any(traces(USER) + traces(COMPUTER)):
        sys.exit("RailPlanner is installed here, and this check would remove it.")
    os.environ["PATH"] = os.environ["SYSTEMROOT"]  # so that the program can borrow no library
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        trial, folder = Trial(Path(name).resolve()), check_wizard()
        project = check_opening(trial, folder)
        if not is_brief:
            trial.self_test(folder, "as installed")
        check_removing(folder, project)
        if not is_brief:
            check_upgrade(trial)
            if ctypes.windll.shell32.IsUserAnAdmin():
                check_all_users(project)


if __name__ == "__main__":
    main()
