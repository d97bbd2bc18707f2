"""The planner's month: what is due today, the changes to the agreed plan, and closing."""
