"""Reading PDF charts: a usual page, curves of many separate strokes, and files that are refused."""

from statistics import median

from benchmarks.files import seconds
from benchmarks.memory import LARGE_MEGABYTES
from benchmarks.rig import Server, serving
from deadhead import limits
from tests.files.chart.drawn import ENDLESS, READABLE_TOPS, chart, with_content
from tests.files.chart.pages import in_separate_strokes

CHART = "/curves/chart"
USUAL_PAGES = 14
MOST_SECONDS = 1  # for a usual page
HEADS = 90, 80, 70, 60, 50
FEW_STROKES, MANY_STROKES = 250, 2_000  # in each curve
MOST_RATIO = MANY_STROKES / FEW_STROKES  # of their times, which a cost in proportion stays under


def charts() -> bool:
    with serving("Deadhead") as server, server.watching_children() as children:
        drawn = (chart(seed, READABLE_TOPS[seed % len(READABLE_TOPS)]) for seed in range(USUAL_PAGES))
        pages = [seconds(server, CHART, each.pdf) for each in drawn]
        typical = server.megabytes("VmHWM") + max(children)
        print(
            f"\nA chart's page: a median of {median(pages):.2f} s, at most {max(pages):.2f} s, "
            f"in {typical:.0f} MB with the child"
        )
        in_proportion = _separate_strokes(server)
        bomb = seconds(server, CHART, with_content(b" " * 400 * limits.MIB), status=(413, 422))
        endless = seconds(server, CHART, ENDLESS, status=(413,))
        peak = server.megabytes("VmHWM") + max(children)
    print(
        f"\nRefused: one that unpacks to 400 MiB in {bomb:.1f} s, an endless one in {endless:.1f} s; "
        f"peak {peak:.0f} MB"
    )
    return median(pages) < MOST_SECONDS and in_proportion and peak < LARGE_MEGABYTES


def _separate_strokes(server: Server) -> bool:
    """Time five curves drawn stroke by stroke. All five must be proposed, or the time means nothing."""
    print(
        f"\n| Five curves | {FEW_STROKES:,} strokes each, s | {MANY_STROKES:,} each, s | Ratio |"
        "\n|---|---|---|---|"
    )
    passed = True
    for name, shuffled in (("in order", False), ("shuffled", True)):
        pages = [in_separate_strokes(HEADS, count, shuffled) for count in (FEW_STROKES, MANY_STROKES)]
        passed &= all(len(server.post(CHART, page).json()["proposals"]) == len(HEADS) for page in pages)
        few, many = (seconds(server, CHART, page) for page in pages)
        print(f"| {name} | {few:.2f} | {many:.2f} | {many / few:.1f} |", flush=True)
        passed &= many / few < MOST_RATIO
    return passed
