"""Workshops: their calendars, their bays, and the ways in which a level can be done."""
