"""Stage 3: from cells to a shop. Find the table, give each column a role, and build."""
