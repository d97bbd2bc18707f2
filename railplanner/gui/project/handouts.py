"""The menu of a project's hand-outs."""

from functools import partial

from PySide6.QtWidgets import QMenu

from railplanner.files.handouts import handouts_for
from railplanner.gui import widgets
from railplanner.gui.project.commands import Command, Commands
from railplanner.model import Project


def list_handouts(menu: QMenu, project: Project, commands: Commands) -> None:
    menu.clear()
    for text, *arguments in handouts_for(project):
        run = partial(commands.run, Command.HAND_OUT, *arguments)
        menu.addAction(widgets.literal(f"{text}…"), run)
