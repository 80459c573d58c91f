"""Settings from `DEADHEAD_*` variables, checked before anything starts."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from math import ceil
from pathlib import Path

NAMES = {f"DEADHEAD_{name}" for name in ("HOST", "PORT", "WORKERS", "API_KEYS", "PATH_PREFIX")}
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


def read_settings(environ: Mapping[str, str]) -> Settings:
    host = environ.get("DEADHEAD_HOST", Settings.host)
    if not re.fullmatch(r"[\w.-]+|\[?[\da-fA-F.]*:[\da-fA-F.]*:[\w:.%]*]?", host, re.ASCII):
        raise SettingError(
            f"DEADHEAD_HOST (--host) must be an address or a name, with no port; not {host!r}."
        )
    prefix = environ.get("DEADHEAD_PATH_PREFIX", "").rstrip("/")
    if not re.fullmatch(r"(/[\w.~-]+)*", prefix, re.ASCII):
        raise SettingError(f"DEADHEAD_PATH_PREFIX must be a path such as /deadhead-api, not {prefix!r}.")
    return Settings(
        host=host.strip("[]"),
        port=_whole_number(environ, "PORT", 1, 65535) or Settings.port,
        workers=_whole_number(environ, "WORKERS", 1, 256) or min(usable_cpus(), MOST_DEFAULT_WORKERS),
        api_keys=_keys(environ.get("DEADHEAD_API_KEYS")),
        path_prefix=prefix,
    )


def unknown_names(environ: Mapping[str, str]) -> list[str]:
    """Not an error, as Kubernetes sets such variables for a Service named deadhead."""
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


def _keys(text: str | None) -> tuple[str, ...]:
    """An empty value is most likely a secret that failed to mount, and must not open the service."""
    if text is None:
        return ()
    keys = tuple(key.strip() for key in text.split(",") if key.strip())
    if not keys:
        raise SettingError("DEADHEAD_API_KEYS is set but empty. Give it a key, or unset it to need none.")
    if not all(re.fullmatch(r"[!-~]+", key) for key in keys):
        raise SettingError(
            "DEADHEAD_API_KEYS must be keys of printable ASCII with no spaces, between commas."
        )
    return keys


def usable_cpus(cgroup: Path = Path("/sys/fs/cgroup")) -> int:
    """The cores that this process may run on, or its container's CPU limit rounded up if that is less."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    for files in (["cpu.max"], ["cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"]):  # cgroup 2, then 1
        try:
            quota, period = map(int, " ".join((cgroup / name).read_text() for name in files).split())
        except (OSError, ValueError):  # no such cgroup, or "max"
            continue
        if quota > 0:
            return min(cores, ceil(quota / period))
    return cores
