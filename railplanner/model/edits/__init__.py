"""Changes to a project, each of which gives a new one."""
