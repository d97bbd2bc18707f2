"""What the page of workshops has beside its table: small dialogs, and a word on working days."""

from functools import partial

from PySide6.QtWidgets import QToolButton, QWidget

from railplanner.gui import widgets
from railplanner.gui.pages.editors.workshop_forms import Form
from railplanner.gui.project.document import Document
from railplanner.gui.widgets import dialogs
from railplanner.model import InputError, Project, check_project
from railplanner.model.edits.workshops import in_working_days, levels_first_done_at, site_of
from railplanner.model.workshops.weekdays import EVERY_DAY
from railplanner.text import tr, trc


class FormDialog(dialogs.Dialog):
    """It refuses a change that brings errors."""

    def __init__(self, parent: QWidget, document: Document, form: Form) -> None:
        super().__init__(parent, form.title, tr("OK"))
        self._document, self.form = document, form
        self.banner, layout = widgets.Banner("error"), widgets.FormLayout()
        for text, field in form.fields.items():
            layout.add(text, field)
        self.ok.setDefault(True)
        words = widgets.label(form.title, "title"), widgets.label(form.note, "muted", wrap=True)
        buttons = widgets.row(None, self.ok, self.cancel)
        self.setLayout(widgets.column(*words, layout, self.banner, buttons, margin=16))
        self.widen_to(460)

    def accept(self) -> None:
        self.ok.setFocus()  # what is half typed counts
        try:
            project = self.form.changed()
            known = {problem.message for problem in check_project(self._document.project)}
            if new := [p for p in check_project(project) if not (p.warning or p.message in known)]:
                raise InputError(new)
        except InputError as error:
            self.banner.tell(dialogs.abridged(error.problems, 3))
        else:
            self._document.edit(self.form.title, project)
            super().accept()


def set_up_button(parent: QWidget, document: Document, *forms: type[Form]) -> QToolButton:
    def ask(form: type[Form]) -> None:
        with dialogs.reporting(parent, form.title):
            FormDialog(parent, document, form(document.project)).open()

    entries = [(f"{form.title}…", partial(ask, form)) for form in forms]
    return widgets.menu_button(tr("Set up"), tr("Set a workshop up"), entries, "workshop")


class LongerVisits(widgets.Banner):
    """Shows after the edit that first gives a workshop working days."""

    def __init__(self, document: Document) -> None:
        super().__init__("note")
        self._document, self._before = document, document.project
        for signal in (document.replaced, document.switched):
            signal.connect(self._forget)
        document.changed.connect(self._refresh)

    def _forget(self) -> None:
        self._before = self._document.project
        self.tell("")

    def _refresh(self) -> None:
        before, project = self._before, self._document.project
        self._before = project
        if (before.workshops, before.policies) == (project.workshops, project.policies):
            return
        self.tell("")
        for name in _newly_pausing(before, project) if before.policies == project.policies else ():
            if levels := levels_first_done_at(project, name):
                level = max(levels, key=lambda each: each.days)
                week = len(site_of(project, name).calendar.usual)
                text = tr(
                    "Durations now count {workshop}'s working days, so its visits take longer: "
                    "{level} about {longer} calendar days in place of {days}.",
                    workshop=name,
                    level=level.name,
                    days=int(level.days),
                    longer=round(int(level.days) * 7 / week),
                )
                offer = tr("They were calendar days: convert them")
                self.tell(text, offer, partial(self._convert, name))

    def _convert(self, name: str) -> None:
        project = in_working_days(self._document.project, name)
        self._document.edit(trc("undo", "turn calendar days into working days"), project)


def _newly_pausing(before: Project, after: Project) -> list[str]:
    def weeks(project: Project) -> dict[str, frozenset[int]]:
        return {name: site.calendar.usual for site in project.sites for name in site.members}

    old = weeks(before)
    return [n for n, days in weeks(after).items() if days and old.get(n) == EVERY_DAY != days]
