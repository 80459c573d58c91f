"""The earlier name of `fields`, until the web pages and the manual's test have moved."""

from deadhead.files.register.fields import BY_ROLE, ROLES

__all__ = ["BY_ROLE", "ROLES"]
