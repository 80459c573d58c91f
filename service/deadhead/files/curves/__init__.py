"""Reads a curve file into curves that go into a request unchanged.

```text
find.py        the sheets -> the one that holds curves, and its tables (by layout.py and across.py)
mapping.py     the user's options, laid over the columns and rows of those tables
series.py      a table -> its series of points (groups.py says which rows belong together)
head_curves.py the series -> the head curves (by curve.py), and what was left out
texts.py       the sheets -> the free text beside the curves
unread.py      all that was not used -> notes and doubts (statements.py judges the free text)
read.py        runs these stages, and gives each curve its source
```
"""

from deadhead.files.curves.curve import CurveOptions
from deadhead.files.curves.read import CurveFile, read_curves

__all__ = ["CurveFile", "CurveOptions", "read_curves"]
