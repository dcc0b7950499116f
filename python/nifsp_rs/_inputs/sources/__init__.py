"""Stage 1: from a path, an open file or a frame to text, JSON or a grid of cells."""
