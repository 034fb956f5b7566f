"""Records: formats, character sets, definitions and numbers."""
