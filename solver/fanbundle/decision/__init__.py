"""From a graph to a result."""
