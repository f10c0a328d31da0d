"""The pages: which panels each holds, and what its keys do."""
