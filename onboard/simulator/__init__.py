"""Plays a ship: tanks, pumps and a rolling sea, sent as real NMEA."""
