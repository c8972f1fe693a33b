"""One reader for each kind of file. All of them give grids of cells and know nothing of ships."""
