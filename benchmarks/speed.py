"""Requests a second, and cases a second in a batch, beside bare Flask, the floor and FastAPI."""

from contextlib import ExitStack
from statistics import median

from benchmarks.rig import CASE, COMMANDS, ROUTE, as_body, serving

CONNECTIONS = 8
BATCH_CASES = 200  # only whole batches are counted, so a larger one would make the rate move in steps
BATCH = "Deadhead, cases in batches"
BATCHES = {BATCH: "", "Deadhead, cases in batches, no steps": "?steps=false"}
TARGETS = {"Deadhead": 0.50, BATCH: 1.25}


def measure(rounds: int, seconds: int) -> bool:
    """Ratios are to the faster of the two bare Flasks. Returns whether the targets are met."""
    single, batch = as_body(CASE), as_body({"cases": [CASE] * BATCH_CASES})
    rates: dict[str, list[float]] = {name: [] for name in (*COMMANDS, *BATCHES)}
    with ExitStack() as stack:
        servers = {name: stack.enter_context(serving(name)) for name in COMMANDS}
        ours = servers["Deadhead"]
        assert ours.post(f"{ROUTE}/batch", batch).json()["summary"]["calculated"] == BATCH_CASES
        for peer in ("the floor", "FastAPI"):
            assert servers[peer].post(ROUTE, single).json() == ours.post(ROUTE, single).json()
        for server in servers.values():
            server.load(ROUTE, single, 1, CONNECTIONS)  # warms it up
        for _ in range(rounds):
            for name, server in servers.items():
                rates[name].append(server.load(ROUTE, single, seconds, CONNECTIONS)[1])
            for name, query in BATCHES.items():
                rates[name].append(ours.load(f"{ROUTE}/batch{query}", batch, seconds, 1)[1] * BATCH_CASES)
                # This waits out the batch that wrk left behind.
                ours.post(f"{ROUTE}/batch", as_body({"cases": []}))

    yardstick = max(median(each) for name, each in rates.items() if name.startswith("bare"))
    print(f"\nMedians of {rounds} rounds of {seconds} s\n")
    print("| | Requests or cases a second | Lowest to highest round | × bare Flask |\n|---|---|---|---|")
    for name, each in rates.items():
        rate, spread = median(each), f"{min(each):,.0f} to {max(each):,.0f}"
        print(f"| {name} | {rate:,.0f} | {spread} | {rate / yardstick:.2f} |")
    return all(median(rates[name]) / yardstick >= least for name, least in TARGETS.items())
