"""From what really happened to the fleet as it stands today.

Logs become a state in one place, `readings.VehicleRecords`. An import and a new file reach it
through `todays_state`: the first takes a vehicle's row as fact, and the second as only planned. A
closing reaches it through `month_end`, which adds the visits that were taken as done.
"""
