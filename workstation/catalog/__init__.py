"""The master files: masters and holdings, and loading, finding and exporting them."""
