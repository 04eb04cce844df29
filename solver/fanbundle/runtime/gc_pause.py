"""Python's cycle collector walks all live lists again and again while a large drawing is built, and finds nothing."""

import gc


class gc_paused:
    """A class, since a generator would cost a small drawing's check a twentieth of its time."""

    def __enter__(self) -> None:
        self._was_enabled = gc.isenabled()
        gc.disable()

    def __exit__(self, *_: object) -> None:
        if self._was_enabled:
            gc.enable()
