"""Counts the cores that this process may use. The standard library's counts ignore a container's CPU quota."""

import math
import os
from collections.abc import Iterator
from pathlib import Path, PurePosixPath


def _words(path: Path) -> list[str]:
    try:
        return path.read_text(errors="surrogateescape").split()
    except OSError:
        return []


def quotas(root: Path = Path("/")) -> Iterator[int]:
    """The CPU quotas, in whole cores, of this process's Linux control group and of those above it."""
    for entry in _words(root / "proc/self/cgroup"):
        controllers, _, name = entry.partition(":")[2].partition(":")
        if controllers and "cpu" not in controllers.split(","):
            continue
        group = PurePosixPath(name.lstrip("/"))
        # A container may see its own group at the top, under whatever name it has outside.
        for folder in (root / "sys/fs/cgroup" / controllers / level for level in (group, *group.parents)):
            version_1 = _words(folder / "cpu.cfs_quota_us") + _words(folder / "cpu.cfs_period_us")
            match _words(folder / "cpu.max") or version_1:
                case [quota, period] if quota.isdigit() and period.isdigit():  # no quota is "max" or -1
                    yield math.ceil(int(quota) / int(period))


def available_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min([cores, *quotas()])
