"""Sheets to cases, and their results to CSV and XLSX."""

from deadhead.files.register.read import Register, read_register

__all__ = ["Register", "read_register"]
