"""Text, colours and plots as rows of cells. Knows nothing of ships."""
