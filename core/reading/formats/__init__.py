"""The first stage: one reader for each kind of file. All give grids of cells and know nothing of ships."""
