"""Wires sensors, monitor, log and brokers together, and runs them."""
