"""The SQLite log, which is also the queue of alarms for the brokers."""
