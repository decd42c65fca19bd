"""From bytes or text to sheets of cells. A container knows nothing of what its cells mean."""
