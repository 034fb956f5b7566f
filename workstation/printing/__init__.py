"""Cards and listings: their layout on a character grid, and their PDF."""
