"""The version, here and not in the package's metadata, which takes long to read."""

__version__ = "0.1.0"
