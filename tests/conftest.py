import os
import sys

import pytest
from hypothesis import HealthCheck, settings

# Not the one that the developer has chosen. The first import of the product settles it.
os.environ["RAILPLANNER_LANGUAGE"] = os.environ.get("TESTED_LANGUAGE", "en")

from railplanner.model import Problem
from railplanner.paths import resource
from railplanner.text.formats import Region, use_region

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if sys.platform == "win32":  # offscreen, Qt does not look for the system's fonts there
    os.environ.setdefault("QT_QPA_FONTDIR", str(resource("fonts")))

_COMMON = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("seeded", derandomize=True, max_examples=150, **_COMMON)
settings.register_profile("thorough", max_examples=3000, **_COMMON)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _english_formats():
    """A window sets its region for the whole process."""
    yield
    use_region(Region())


@pytest.fixture(autouse=True)
def _problems_have_codes(monkeypatch):
    """Whatever problem a test brings about in the product must have a code."""
    lacking, finish = [], Problem.__post_init__

    def checked(problem):
        finish(problem)
        frame = sys._getframe(1)
        while frame.f_globals["__name__"] in (Problem.__module__, "dataclasses"):
            frame = frame.f_back
        if not problem.code and frame.f_globals["__name__"].startswith("railplanner"):
            lacking.append(f"{frame.f_globals['__name__']}:{frame.f_lineno}: {problem.message}")

    monkeypatch.setattr(Problem, "__post_init__", checked)
    yield
    assert not lacking
