"""The fault run: the real daemon and a real Mosquitto, under every fault that could lose an alarm."""
