"""What every layer needs: argument checks, optional imports and units."""
