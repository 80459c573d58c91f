"""Running the service: settings, server, logs, metrics, keys, verification."""
