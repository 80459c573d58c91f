"""Lays a scenario's `without` and `changes` over its base.

This works on the request as it was sent. The outcome is then loaded as any case is, so a scenario meets
every rule that a single case does.
"""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from marshmallow import ValidationError
from marshmallow.exceptions import SCHEMA

from deadhead.api.cases import CaseSchema
from deadhead.api.changes import CHANGEABLE, LISTS, REPLACED_WHOLE
from deadhead.api.faults import faults_of
from deadhead.method.fluid import metres_per_unit
from deadhead.method.scenarios import Scenario
from deadhead.method.units import LENGTH

Json = dict[str, Any]

HEAD_KINDS = {"curves", "shutoff", "rated"}
# Under each of these keys, giving one of the fields removes the base's others.
ALTERNATIVES = {
    "pump": HEAD_KINDS,
    "boosters": HEAD_KINDS,
    "fluid": {"specific_gravity", "density", "api_gravity"},
    "relief": {"case", "accumulation_percent"},
}
NEVER_LEFT_OUT = "source", "points"  # a doubt is accepted with a reason, and a curve is changed whole

CASE = CaseSchema()


def laid_over(base: Json, scenario: Scenario, sent: Json) -> Scenario:
    """Return the scenario with the parts that its `without` and `changes` make of the base's."""
    changes, without = sent.get("changes", {}), _located(base, sent.get("without", []))
    touched = {*changes, *(pointer.split("/")[1] for pointer in without)}
    if not touched:
        return replace(scenario, changes={}, without=())
    under = _leave_out(base, without) | {name: sent[name] for name in scenario.parts}
    _refuse_shared_tag(under, changes)
    try:
        case = CASE.load(
            {name: part for name, part in _overlay(under, changes).items() if name in CHANGEABLE}
        )
    except ValidationError as error:
        raise ValidationError(_blamed(error.messages_dict, under, changes)) from None
    return replace(
        scenario,
        changes=changes,
        without=without,
        changed_parts={name: getattr(case, name) for name in touched},
        displaced_boosters=_displaced_boosters(under, changes),
    )


def _boosters(case: Json) -> list[Json]:
    boosters: list[Json] = case.get("suction", {}).get("boosters", [])
    return boosters


def _refuse_shared_tag(base: Json, changes: Json) -> None:
    """Unlike items, boosters may share a tag. A change to some of them could then mean any."""
    tags, changed = ([each.get("tag") for each in _boosters(part)] for part in (base, changes))
    for index, tag in enumerate(changed):
        if tag is not None and tags.count(tag) > changed.count(tag):
            fault = "Several of the base's boosters have this tag. Give each its own."
            raise ValidationError({"changes": {"suction": {"boosters": {index: {"tag": [fault]}}}}})


def _located(base: Json, pointers: list[str]) -> tuple[str, ...]:
    located, errors = [], {}
    for index, pointer in enumerate(pointers):
        try:
            located.append(_locate(base, pointer))
        except ValueError as error:
            errors[index] = [str(error)]
    if errors:
        raise ValidationError({"without": errors})
    return tuple(located)


def _blamed(messages: dict[Any, Any], under: Json, changes: Json) -> Json:
    """Return the faults of a merged case, each on the change that caused it, or else on the scenario."""
    blamed: Json = {}
    for pointer, detail in faults_of(ValidationError(messages), None):
        old: Any = under
        change: Any = changes
        keys = pointer.split("/")[1:]
        if keys[0] not in changes:
            blamed.setdefault(SCHEMA, []).append(f"The scenario leaves {pointer} unsound. {detail}")
            continue
        place = blamed.setdefault("changes", {})
        for key in keys:
            step: Any = key
            if isinstance(change, list):
                indices = _places(old or [], change)
                if int(key) not in indices:
                    break
                step, old = indices.index(int(key)), dict(enumerate(old or [])).get(int(key))
                change = change[step]
            else:
                old, change = (old or {}).get(key), (change or {}).get(key)
            place = place.setdefault(step, {})
        place.setdefault(SCHEMA, []).append(detail)
    return blamed


def without_nulls(value: Any) -> Any:
    """Return a copy with no null fields, since a null counts as absent."""
    if isinstance(value, dict):
        return {
            key: each if key == "points" else without_nulls(each)
            for key, each in value.items()
            if each is not None
        }
    return [without_nulls(each) for each in value] if isinstance(value, list) else value


def _locate(base: Json, pointer: str) -> str:
    """Return the pointer with each tag turned into its index, or raise ValueError with the reason.

    >>> _locate({"equipment": [{"tag": "E-1"}, {"tag": "F/2"}]}, "/equipment/F~12")
    '/equipment/1'
    """
    start, *keys = (key.replace("~1", "/").replace("~0", "~") for key in pointer.split("/"))
    if start or not keys or keys[0] not in CHANGEABLE:
        raise ValueError("Give a JSON Pointer to an input of the base, such as `/suction/boosters`.")
    part: Any = base
    located = ""
    for key in keys:
        if isinstance(part, dict) and key in NEVER_LEFT_OUT:
            raise ValueError(
                "A source and a curve's points cannot be left out. Accept a doubt with a reason."
            )
        found = {key} & part.keys() if isinstance(part, dict) else _entries_named(part, key)
        if not found:
            raise ValueError("The base has no input there to leave out. Check the spelling.")
        if len(found) > 1:
            raise ValueError("This could name two entries of the base's list. Give them other tags.")
        (step,) = found
        part, located = part[step], f"{located}/{step}"
    return located


def _entries_named(entries: Any, key: str) -> set[Any]:
    if not isinstance(entries, list):
        return set()
    return {index for index, entry in enumerate(entries) if key in (str(index), entry.get("tag"))}


def _leave_out(part: Any, pointers: Collection[str], at: str = "") -> Any:
    """Return the part without the inputs at these pointers, which `_locate` gave."""
    if not any(pointer.startswith(f"{at}/") for pointer in pointers):
        return part
    members = part.items() if isinstance(part, dict) else enumerate(part)
    kept = {
        key: _leave_out(each, pointers, f"{at}/{key}")
        for key, each in members
        if f"{at}/{key}" not in pointers
    }
    return kept if isinstance(part, dict) else list(kept.values())


def _overlay(base: Json, changes: Json, name: str = "") -> Json:
    """Return the base with the changes laid over it. `name` is the key under which both stand.

    >>> _overlay({"fluid": {"density": 1}, "pump": {"tag": "P"}}, {"fluid": {"api_gravity": 30}})
    {'fluid': {'api_gravity': 30}, 'pump': {'tag': 'P'}}
    """
    kinds = ALTERNATIVES.get(name, set())
    replaced = kinds - changes.keys() if kinds & changes.keys() else set()
    merged = {key: value for key, value in base.items() if key not in replaced}
    if "head" in changes and "head" in base:
        merged = _for_another_head(merged, changes)
    for key, change in changes.items():
        if key not in merged:
            merged[key] = change
        elif key in LISTS:
            merged[key] = _overlay_entries(merged[key], change, key)
        elif key == "source":
            merged[key] = change | {"warnings": _warnings_of(merged[key], change)}
        elif isinstance(change, dict) and key not in REPLACED_WHOLE:
            merged[key] = _overlay(merged[key], change, key)
        else:
            merged[key] = change
    return merged


def _warnings_of(*sources: Json) -> list[Json]:
    """Return the warnings of all the sources, once each. Naming another document settles no doubt."""
    warnings = (warning for source in sources for warning in source.get("warnings", ()))
    return list({(each.get("code"), each.get("message")): each for each in warnings}.values())


def _for_another_head(data: Json, changes: Json) -> Json:
    """Return the base's `shutoff` or `rated`, with what depends on its head made to fit the new one."""
    old, new = data["head"], changes["head"]
    if old == new:
        return data
    data = dict(data)
    liquid = data.get("specific_gravity")
    if "reading_error" in data:  # it is in the unit of the head
        data["reading_error"] *= metres_per_unit(old["unit"], liquid) / metres_per_unit(
            new["unit"], changes.get("specific_gravity", liquid)
        )
    if new["unit"] in LENGTH:
        data.pop("specific_gravity", None)
    # The new head is not from the base's document. That document's doubts stay, unless another is named.
    warnings = data.pop("source", {}).get("warnings")
    return data | {"source": {"warnings": warnings}} if warnings and "source" not in changes else data


def _places(entries: list[Json], changes: list[Json]) -> list[int]:
    """Return, for each changed item or booster, its index in the merged list.

    >>> _places([{"tag": "A"}, {"tag": "B"}], [{"tag": "C"}, {"tag": "A"}])
    [2, 0]
    """
    free = dict(enumerate(entries))
    tagged: dict[int, int] = {}
    for position, change in enumerate(changes):
        same = (
            index for index, entry in free.items() if "tag" in change and entry.get("tag") == change["tag"]
        )
        if (index := next(same, None)) is not None:
            tagged[position] = index
            del free[index]
    found, added = [], len(entries)
    for position, change in enumerate(changes):
        if position in tagged or ("tag" not in change and position in free):
            found.append(tagged.get(position, position))
        else:
            found.append(added)
            added += 1
    return found


def _overlay_entries(entries: list[Json], changes: list[Json], name: str) -> list[Json]:
    merged = dict(enumerate(entries))
    for index, change in zip(_places(entries, changes), changes, strict=True):
        merged[index] = _overlay(merged.get(index, {}), change, name)
    return list(merged.values())


def _displaced_boosters(base: Json, changes: Json) -> tuple[int, ...]:
    """Return the indices of the boosters whose head data an untagged change replaces.

    Whoever wrote that change may have meant to add a second booster.
    """
    boosters, changed = _boosters(base), _boosters(changes)
    return tuple(
        index
        for index, change in zip(_places(boosters, changed), changed, strict=True)
        if "tag" not in change
        and index < len(boosters)
        and any(change[kind] != boosters[index].get(kind) for kind in HEAD_KINDS & change.keys())
    )
