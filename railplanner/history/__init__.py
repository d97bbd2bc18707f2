"""From what really happened to the fleet as it stands today."""
