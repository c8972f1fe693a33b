"""What the stages work on: grids of cells, and the dates and counts that a single cell spells."""
