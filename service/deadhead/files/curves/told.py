"""The earlier name of `mapping.py`, until `api/tables.py` has dropped it."""

from deadhead.files.curves.mapping import ROLES

__all__ = ["ROLES"]
