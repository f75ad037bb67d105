"""The notebook: figures, the views that draw them, and the scripts that host them in a page."""
