"""The algorithms, their settings and their result."""
