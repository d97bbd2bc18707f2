"""The timeline, on which a plan is changed by hand."""
