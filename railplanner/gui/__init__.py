"""The window. Only this package knows Qt.

`MainWindow` and its start page import neither numba nor pyqtgraph, so that they show at once. All
that needs those hangs from `ProjectArea`.

There is one `Document`, and an undo step is the project before and after. Its `project` is the
case in view, so no page need know of variants. `Results` simulates it in a thread, and views draw
only what matches its fingerprint. They read an `Outcome`, never its `replay`, and do slow work of
their own through `worked_out`.

Every thread is a `Background`, which the window waits for before it closes. Python's collector runs
on a timer in the window's thread, or it could free a widget from another. Modal questions go
through `dialogs`, where tests answer them. Users' text goes through `label`, `tip` and `literal`,
so that no widget reads it as markup.
"""
