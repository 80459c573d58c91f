"""`deadhead run FILE`: the service's answer for one file, with no server.

Nothing here calculates. The file goes to the application's own routes, inside this process, so the command
cannot give another answer than the service does. `command.py` takes these steps in turn:

    flags.py         the command line -> the route's query
    inputs.py        the file -> the route that takes it, and the body to send
    routes.py        that body -> the route's answer, in each type that is asked for
    entries.py       the answer -> its cases, scenarios or rows, in one shape
    summary.py       the answer -> a few lines for people
    results_file.py  a results file -> the answer that it recorded
    differences.py   a recorded answer and today's -> what has changed
    terminal.py      lines -> a console, on which users' text stays text
"""
