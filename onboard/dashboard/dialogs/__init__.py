"""The forms through which the officer tells the daemon something."""
