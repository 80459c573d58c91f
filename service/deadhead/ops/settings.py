"""Settings from `DEADHEAD_*` variables, checked before anything starts."""

import os
import re
import sys
from collections.abc import Mapping
from dataclasses import dataclass, field
from math import ceil
from pathlib import Path

NAMES = {
    f"DEADHEAD_{name}"
    for name in ("HOST", "PORT", "WORKERS", "API_KEYS", "PATH_PREFIX", "NAMED_KEYS", "CALLER_HEADER")
}
MOST_DEFAULT_WORKERS = 8  # a large host with no CPU limit should not fill its memory with idle workers


class SettingError(ValueError):
    pass


@dataclass(frozen=True)
class Settings:
    host: str = "127.0.0.1"
    port: int = 8000
    workers: int = 1
    api_keys: tuple[str, ...] = field(default=(), repr=False)
    path_prefix: str = ""
    named_keys: tuple[tuple[str, str], ...] = field(default=(), repr=False)  # each is a name and its key
    caller_header: str = ""


def read_settings(environ: Mapping[str, str]) -> Settings:
    host = environ.get("DEADHEAD_HOST", Settings.host)
    if not re.fullmatch(r"[\w.-]+|\[?[\da-fA-F.]*:[\da-fA-F.]*:[\w:.%]*]?", host, re.ASCII):
        raise SettingError(
            f"DEADHEAD_HOST (--host) must be an address or a name, with no port; not {host!r}."
        )
    prefix = environ.get("DEADHEAD_PATH_PREFIX", "").rstrip("/")
    if not re.fullmatch(r"(/[\w.~-]+)*", prefix, re.ASCII):
        raise SettingError(f"DEADHEAD_PATH_PREFIX must be a path such as /deadhead-api, not {prefix!r}.")
    default_workers = 1 if sys.platform == "win32" else min(usable_cpus(), MOST_DEFAULT_WORKERS)
    return Settings(
        host=host.strip("[]"),
        port=_whole_number(environ, "PORT", 1, 65535) or Settings.port,
        workers=_whole_number(environ, "WORKERS", 1, 256) or default_workers,
        api_keys=_keys(environ, "DEADHEAD_API_KEYS"),
        path_prefix=prefix,
        named_keys=_named_keys(environ),
        caller_header=_caller_header(environ),
    )


def unknown_names(environ: Mapping[str, str]) -> list[str]:
    """List the variables to warn of. They are no error: Kubernetes sets some for a Service named deadhead."""
    return sorted(name for name in environ if name.startswith("DEADHEAD_") and name not in NAMES)


def _whole_number(environ: Mapping[str, str], name: str, least: int, most: int) -> int | None:
    text = environ.get(f"DEADHEAD_{name}")
    if text is None:
        return None
    if re.fullmatch(r"[0-9]{1,5}", text.strip()) and least <= int(text) <= most:
        return int(text)
    advice = (
        " Kubernetes set it: give the pod `enableServiceLinks: false`." if text.startswith("tcp:") else ""
    )
    raise SettingError(
        f"DEADHEAD_{name} (--{name.lower()}) must be a whole number from {least} to {most}, "
        f"not {text!r}.{advice}"
    )


def _keys(environ: Mapping[str, str], variable: str) -> tuple[str, ...]:
    """Split a list of keys. An empty list is refused: it is most likely a secret that failed to load."""
    if variable not in environ:
        return ()
    keys = tuple(key.strip() for key in environ[variable].split(",") if key.strip())
    if not keys:
        raise SettingError(f"{variable} is set but empty. Give it a key, or unset it.")
    if not all(re.fullmatch(r"[!-~]+", key) for key in keys):
        raise SettingError(f"{variable} must be keys of printable ASCII with no spaces, between commas.")
    return keys


def _named_keys(environ: Mapping[str, str]) -> tuple[tuple[str, str], ...]:
    """Read `name:key` pairs. They have a variable of their own because a plain key may hold a colon."""
    names: dict[str, str] = {}
    for number, entry in enumerate(_keys(environ, "DEADHEAD_NAMED_KEYS"), 1):
        name, _, key = entry.partition(":")
        if not (key and re.fullmatch(r"[\w.@-]{1,64}", name)):
            raise SettingError(
                f"Entry {number} of DEADHEAD_NAMED_KEYS must be a name, a colon and a key. "
                "A name has up to 64 letters, digits and the signs _ . @ -"
            )
        if names.setdefault(key, name) != name:
            raise SettingError(
                f"Entry {number} of DEADHEAD_NAMED_KEYS has the key of an earlier entry with another name. "
                "Give each caller a key of its own."
            )
    return tuple((name, key) for key, name in names.items())


def _caller_header(environ: Mapping[str, str]) -> str:
    header = environ.get("DEADHEAD_CALLER_HEADER", "").strip()
    if not re.fullmatch(r"[A-Za-z0-9-]*", header) or re.search("authorization|cookie|token", header.lower()):
        raise SettingError(
            "DEADHEAD_CALLER_HEADER must be the name of a header that holds no secret, "
            f"such as X-Forwarded-Email; not {header!r}."
        )
    return header


def usable_cpus(cgroup: Path = Path("/sys/fs/cgroup")) -> int:
    """Count the cores that this process may run on, or its container's CPU limit (rounded up) if less."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    for files in (["cpu.max"], ["cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"]):  # cgroup 2, then 1
        try:
            quota, period = map(int, " ".join((cgroup / name).read_text() for name in files).split())
        except (OSError, ValueError):  # no such cgroup, or "max"
            continue
        if quota > 0:
            return min(cores, ceil(quota / period))
    return cores
