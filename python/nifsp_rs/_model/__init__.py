"""The problem and its schedules."""
