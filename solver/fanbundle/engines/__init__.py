"""The searches: each is a finder, a refuter, or both."""
