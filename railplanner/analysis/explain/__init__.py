"""Why a plan gains what it does, and what to watch in it."""
