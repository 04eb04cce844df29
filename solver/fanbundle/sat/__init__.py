"""One solver on one formula."""
