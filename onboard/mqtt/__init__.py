"""Publishing from the ship, and following from ashore."""
