"""Advice, plans and the following of a ballast operation. No I/O."""
