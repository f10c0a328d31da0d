"""Transports, and decoders from bytes to readings."""
