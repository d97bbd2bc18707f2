"""What is asked of the system before any of the window's text is loaded."""

from PySide6.QtCore import QLocale


def system_languages() -> list[str]:
    """The user's, with the preferred one first."""
    return QLocale.system().uiLanguages()
