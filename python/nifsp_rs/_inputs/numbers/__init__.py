"""Stage 2: from a stated size and the numbers after it to a shop."""
