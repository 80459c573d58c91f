"""Bytes to sheets and cells: the formats, and numbers, units and headings as people write them."""
