"""What a single cell means: a heading, a duration or a date. Every stage asks here."""
