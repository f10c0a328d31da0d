"""From a table of offsets and simple tank shapes to a booklet's tables. No I/O."""
