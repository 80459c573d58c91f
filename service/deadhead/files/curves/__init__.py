"""Sheets to curves."""

from deadhead.files.curves.read import CurveFile, CurveOptions, read_curves

__all__ = ["CurveFile", "CurveOptions", "read_curves"]
