"""Compare a contract with every released one. `.ci/contract` runs this, with Redocly on the PATH.

Each change that Redocly rates as major must stand in contract-changes.txt, under the reason why it breaks no
client. The lines to add and to delete are printed as that file holds them.
"""

import json
import re
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from deadhead.api.http.openapi30 import as_openapi_30

ACCEPTED = Path(__file__).with_suffix(".txt")
RELEASED = sorted(Path(__file__).parents[1].glob("openapi/released/*.json"))


def read(path):
    """Read a contract in its 3.0 form, because Redocly cannot see into the `anyOf` of a nullable field.

    `format: double` is dropped. It only tells generators what the service's numbers have always been.
    """

    def without_doubles(part):
        return {name: value for name, value in part.items() if (name, value) != ("format", "double")}

    return as_openapi_30(json.loads(path.read_text(encoding="utf-8"), object_hook=without_doubles))


def major_changes(old, new):
    with TemporaryDirectory() as folder:
        Path(folder, "old.json").write_text(json.dumps(old), encoding="utf-8")
        Path(folder, "new.json").write_text(json.dumps(new), encoding="utf-8")
        command = "redocly diff old.json new.json --format json --fail-on none"
        report = subprocess.run(command.split(), cwd=folder, capture_output=True, check=True).stdout
    return {
        f"{re.sub('^#/(components/schemas/)?', '', verdict['location']['pointer'])}: {verdict['message']}"
        for change in json.loads(report)["changes"]
        for verdict in change["verdicts"]
        if verdict["impact"] == "major"
    }


def check_that_breaks_are_seen(path):
    """Break a contract in four ways, to show that the comparison can fail."""
    broken = read(path)
    schemas = broken["components"]["schemas"]
    schemas["Suction"]["required"] = ["liquid_height"]
    del schemas["Pump"]["properties"]["stage_multiplier"]
    del schemas["CaseResult"]["properties"]["governing_equipment"]
    schemas["CaseResult"]["properties"]["verdict"]["enum"].append("probably_fine")
    found = "\n".join(major_changes(read(path), broken))
    for name in ("liquid_height", "stage_multiplier", "governing_equipment", "probably_fine"):
        if name not in found:
            sys.exit(f"The comparison did not see the break that was made at `{name}`.")


def main(path):
    check_that_breaks_are_seen(path)
    found = {change for released in RELEASED for change in major_changes(read(released), read(path))}
    lines = ACCEPTED.read_text(encoding="utf-8").splitlines()
    accepted = {line for line in lines if line and not line.startswith("#")}
    if new := found - accepted:
        print(f"Undo each of these, or add it to {ACCEPTED.name} under its reason:", *sorted(new), sep="\n")
    if gone := accepted - found:
        print(f"Delete these from {ACCEPTED.name}:", *sorted(gone), sep="\n")
    if new or gone:
        sys.exit(1)
    print(f"The contract breaks nothing in {', '.join(released.stem for released in RELEASED)}.")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
