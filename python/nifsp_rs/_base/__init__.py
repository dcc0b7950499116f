"""What every layer needs: argument checks, optional imports, names, units and dates."""
