"""The most that one request may hold. `docs/errors.md` lists them for callers."""

MIB = 1 << 20

REQUEST_BYTES = 1 * MIB
BATCH_BYTES = 16 * MIB
BATCH_CASES = 10_000
# Arrays + 2 × objects. Parsed, each costs up to 200 bytes: this, not the size, bounds a worker's memory.
BATCH_CONTAINERS = 2_000_000
JSON_DEPTH = 64

FILE_BYTES = 10 * MIB
UNPACKED_BYTES = 100 * MIB
FILE_ROWS = 10_000  # of data: titles and headers come on top
FILE_COLUMNS = 500
FILE_CELLS = 1_000_000
FILE_SHEETS = 100
LIST_VALUES = 300_000  # filled cells in the columns of a pump list that are read as inputs
LIST_RATINGS = 50_000  # of those, ratings: each is an item to check and to report
CHILD_BYTES = 300 * MIB  # of memory, for the process that reads an .xls or a PDF
XLS_SECONDS = 60
CHART_SECONDS = 10
CHART_SEARCH_SECONDS = 4  # after which no further page is searched
CHART_PAGES = 100  # that are searched
CHART_PIXELS = 2_000  # along the longer side of a page's picture
TICKS = 100
# Finding curves costs more than reading cells. These still hold the 50 curves of 2,000 points of a request.
CURVE_FILE_CELLS = 250_000
CURVE_FILE_HEADINGS = 5_000
CURVE_FILE_SERIES = 500

CURVES = 50
POINTS = 2_000
BOOSTERS = 10
EQUIPMENT = 200
SCENARIOS = 20
TEXT = 200
FAULTS = 50
