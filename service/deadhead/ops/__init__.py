"""Everything that an operator deals with: settings, the server, logs, metrics, keys and verification.

`server` starts the service, through `unix` (gunicorn, with `worker`) or `windows` (waitress). Each request
then passes `prefix`, `observer` (which calls `logs` and `metrics`) and `keys` on its way to a route.
"""
