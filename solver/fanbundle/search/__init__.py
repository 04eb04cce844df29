"""The searches on one piece, and their race."""
