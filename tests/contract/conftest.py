# These programs need a generated client. .ci/clients runs them.
collect_ignore = ["clients"]
