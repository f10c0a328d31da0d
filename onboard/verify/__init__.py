"""Finds typing errors in a ship's data, and reruns her approved test conditions."""
