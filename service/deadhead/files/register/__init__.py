"""A pump list in, and a case for each of its rows out.

The reader is a row of stages, and none calls back into an earlier one. `read.py` runs the first four once:

    reshape.py      a sheet in any layout -> a table with one pump a row
    header.py       the table -> each column's heading
    mapping.py      the headings and the user's options -> each column's role, unit and qualifiers
    rows.py         the rows under the header -> the pumps, and the notes among them

`evaluate.py` runs the others for each pump, and passes the case to the calculation that it is given:

    cells.py        a row -> its candidate values
    worst_case.py   the candidates -> the values used (`ratings.py` makes the items)
    request.py      the values used -> a case, and the cell behind each of its fields
    unread.py       all that was not used -> the questions to ask

`fields.py` has one entry for each input. `results.py` writes the outcomes as CSV or XLSX, and `earlier.py`
reads what such a file records when it is sent in again.
"""

from deadhead.files.register.pump_list import Register
from deadhead.files.register.read import read_register

__all__ = ["Register", "read_register"]
