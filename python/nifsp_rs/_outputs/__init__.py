"""Saved schedules and their way back, pictures, and the page."""
