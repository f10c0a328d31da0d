"""Readings and a clock in, state and alarm changes out. No I/O."""
