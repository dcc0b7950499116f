"""Stage 4: from a draft to the description, with its unit, due dates and changeovers."""
