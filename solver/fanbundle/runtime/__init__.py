"""Where tasks run: in worker processes that can be killed, or in the calling process."""
