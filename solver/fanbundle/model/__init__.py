"""What every other package speaks of: graphs, questions, drawings and results, and the checker."""
