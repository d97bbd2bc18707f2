"""RailPlanner: plan which locomotive runs which job."""

__version__ = "1.0.0"
