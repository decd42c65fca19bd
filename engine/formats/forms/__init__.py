"""The ways to see a problem in a sheet. Each proposes a reading, and accounts for every cell."""
