"""Finding a life table in a grid, by its arithmetic and by its headings."""
