"""The companion page: its templates, style sheet and script, and the pictures that only it has."""
