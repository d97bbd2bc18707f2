"""What each column means, for the room that a short table leaves."""

import html
from collections.abc import Iterable

from PySide6.QtWidgets import QTextBrowser

from railplanner.gui.pages.editors import labels
from railplanner.model.columns import Column
from railplanner.text import tr


class ColumnGuide(QTextBrowser):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(tr("What the columns mean"))
        self.setProperty("role", "card")
        self.document().setDocumentMargin(12)

    def explain(self, columns: Iterable[Column], currency: str) -> None:
        texts = [(labels.header(c, currency), labels.explanation(c)) for c in columns]
        rows = "".join(
            f"<tr><td><b>{html.escape(title)}</b></td><td>{html.escape(text)}</td></tr>"
            for title, text in texts
            if text
        )
        self.setHtml(f"<table cellpadding=4>{rows}</table>")  # not translated
