"""The public types, with their display and their stored forms."""
