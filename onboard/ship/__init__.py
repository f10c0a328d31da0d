"""A booklet's tables and a loading condition as immutable values, and their readers."""
