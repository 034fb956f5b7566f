"""The Catalog desk: search, the list of titles, the preview, import and export."""
