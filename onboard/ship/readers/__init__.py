"""One module for each kind of file in a ship's folder."""
