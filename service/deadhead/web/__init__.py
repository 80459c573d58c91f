"""For people: the calculator page, the calculation sheet and the API browser.

`pages.py` serves the calculator and the API browser. `sheet.py` has the sheet's routes, which work a case out
and hand it to the templates as a `view.CaseView`. That takes its words from `inputs.py`, `sources.py` and
`steps.py`, its numbers from `rounding.py`, and its drawings from `plot.py`, `buildup.py` and `comparison.py`.
`saved.py` reads a saved sheet back.
"""
