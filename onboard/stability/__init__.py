"""Floating position, righting levers, rule sets and strength. No I/O."""
