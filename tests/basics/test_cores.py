"""CPU quotas, in the files of the kernel's control groups."""

import pytest

from a424conv.basics import cores


@pytest.mark.parametrize(
    ("membership", "files", "expected"),
    [
        ("0::/", {"cpu.max": "150000 100000"}, [2]),
        ("0::/", {"cpu.max": "max 100000"}, []),
        ("0::/a.slice/b.service", {"a.slice/cpu.max": "400000 100000", "a.slice/b.service/cpu.max": "10000 100000"}, [1, 4]),
        ("3:cpuset:/\n2:cpu,cpuacct:/docker/1", {"cpu,cpuacct/cpu.cfs_quota_us": "300000", "cpu,cpuacct/cpu.cfs_period_us": "100000"}, [3]),
        ("1:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, []),
    ],
)  # fmt: skip
def test_quotas(membership, files, expected, tmp_path):
    for name, content in {
        "proc/self/cgroup": membership,
        **{f"sys/fs/cgroup/{name}": files[name] for name in files},
    }.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(content + "\n")
    assert list(cores.quotas(tmp_path)) == expected


def test_a_system_without_control_groups(tmp_path):
    assert list(cores.quotas(tmp_path)) == []


def test_the_least_of_cores_and_quotas_counts(monkeypatch):
    monkeypatch.setattr("os.sched_getaffinity", lambda process: range(8), raising=False)
    for quotas, expected in ([], 8), ([16, 3], 3), ([16], 8):
        monkeypatch.setattr(cores, "quotas", quotas.copy)
        assert cores.available_cores() == expected
