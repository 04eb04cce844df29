"""Recognizers for classes of 1-sided graphs. See docs/recognizers.md."""
