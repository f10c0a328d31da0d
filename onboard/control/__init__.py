"""The Unix socket through which the dashboard and the commands reach the daemon."""
