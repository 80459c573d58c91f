"""Sheets to curves."""

from deadhead.files.curves.curve import CurveOptions
from deadhead.files.curves.read import CurveFile, read_curves

__all__ = ["CurveFile", "CurveOptions", "read_curves"]
