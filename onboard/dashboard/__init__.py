"""The Textual screens. They show what the daemon says, and compute nothing."""
