"""The window's small parts."""

from railplanner.gui.widgets.controls import *  # noqa: F403
from railplanner.gui.widgets.labels import *  # noqa: F403
from railplanner.gui.widgets.layouts import *  # noqa: F403
from railplanner.gui.widgets.notices import *  # noqa: F403
