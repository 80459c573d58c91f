"""Reads the bytes of a file into sheets of cells, as a person sees them.

`reader` tells the format from the content, and hands the file to `delimited`, `xlsx`, `xls` or `ods`. The
three workbook readers share `grid` (the sheet), `formats` (what a number format shows) and `rich_text` (what
superscripts and struck text show). All of them return the types in `cells`.

The other modules serve both the pump list reader and the curve file reader. `numbers`, `spelling` and `sizes`
read numbers, units and headings as people write them. `options` parses what the user says about a table, and
`reading` reports what was made of each column.
"""
