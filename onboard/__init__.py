"""A stability, grain and hull-strength monitor for cargo ships."""

__version__ = "0.1.0"
