"""Read a PDF page as a person sees it, and propose the head curves on it.

A page goes through these stages in order. All lengths are in the pixels of the page's picture, and each
module names its tolerances at its top.

1. `pdf` gets the letters, the shapes and the picture from PDFium, and `visible` drops what the picture does
   not show.
2. `words` joins letters into words and phrases. `rules` finds the level and upright lines.
3. `runs` finds the rows and columns of numbers that may be axes, `neighbours` drops those that are only
   pieces of numbers, and `ticks` sets each number on its line.
4. `frames` finds the plot frame that each axis belongs to.
5. `captions` gives each axis its captions, `vocabulary` reads them, and `units` settles its unit.
6. `plots` pairs a head axis with a flow axis, and checks both against the chart's other axes and
   against the `unread_print` around them.
7. `strokes` collects the lines inside a plot, and `follow` joins them into curves.
8. `missed` and `ink` look for curves that were not followed, and `left_out` for charts that were not read.
9. `propose` reads each curve off its axes, and `labels` gives it an impeller diameter or a speed.

`read` starts a child process, in which `search` runs the stages against a `deadline`. Every stage would
rather give nothing than a head that is too low, because the user can always mark the chart by hand.
"""
