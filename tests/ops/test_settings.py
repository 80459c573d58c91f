import os
import socket
import subprocess

import pytest

from deadhead.ops.settings import SettingError, Settings, read_settings, usable_cpus
from tests.servers import BIN, ENVIRONMENT, Service


def test_settings_come_from_the_environment():
    given = {"HOST": "[::1]", "PORT": "9000", "WORKERS": "3", "API_KEYS": "one, two,", "PATH_PREFIX": "/a/b/"}
    settings = read_settings({f"DEADHEAD_{name}": value for name, value in given.items()})
    assert settings == Settings("::1", 9000, 3, ("one", "two"), "/a/b")
    assert "one" not in repr(settings)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *(("PORT", value) for value in ("", "0", "http", "70000", "tcp://10.0.0.1:80")),
        *(("WORKERS", value) for value in ("0", "1.5", "-1")),
        *(("API_KEYS", value) for value in ("", " , ", "two words", "clé")),
        *(("HOST", value) for value in ("", "localhost:8000", "unix:/a")),
        ("PATH_PREFIX", "pumps"),
        *(("CALLER_HEADER", value) for value in ("X-User: me", "Authorization", "Cookie")),
    ],
)
def test_a_bad_setting_is_named(name, value):
    with pytest.raises(SettingError, match=f"DEADHEAD_{name}"):
        read_settings({f"DEADHEAD_{name}": value})


def test_a_plain_key_keeps_its_colon_and_a_name_may_have_two_keys():
    settings = read_settings({"DEADHEAD_API_KEYS": "a:b", "DEADHEAD_NAMED_KEYS": "moc:hush==, moc:c:d"})
    assert (settings.api_keys, settings.named_keys) == (("a:b",), (("moc", "hush=="), ("moc", "c:d")))
    assert "hush" not in repr(settings)


@pytest.mark.parametrize("keys", ["", "hush==", "hush:", ":hush", "moc=hush", "moc: hush", "a:hush,b:hush"])
def test_a_bad_named_key_stops_the_start_and_is_not_printed(keys):
    with pytest.raises(SettingError, match="DEADHEAD_NAMED_KEYS") as raised:
        read_settings({"DEADHEAD_NAMED_KEYS": keys})
    assert "hush" not in str(raised.value)


@pytest.mark.parametrize(
    ("files", "cpus"),
    [
        ({"cpu.max": "150000 100000\n"}, 2),
        ({"cpu.max": "25000 100000\n"}, 1),
        ({"cpu.max": "max 100000\n"}, 16),
        ({"cpu.max": "6400000 100000\n"}, 16),
        ({"cpu/cpu.cfs_quota_us": "300000\n", "cpu/cpu.cfs_period_us": "100000\n"}, 3),
        ({"cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n"}, 16),
        ({}, 16),
    ],
)
def test_the_default_worker_count_respects_a_containers_cpu_limit(tmp_path, monkeypatch, files, cpus):
    monkeypatch.setattr(os, "sched_getaffinity", lambda pid: range(16), raising=False)
    (tmp_path / "cpu").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    assert usable_cpus(tmp_path) == cpus


def start(*options, **variables):
    command = [BIN / "deadhead", "serve", *options]
    return subprocess.run(command, env=ENVIRONMENT | variables, capture_output=True, text=True, timeout=60)


def test_keys_that_are_set_but_empty_stop_the_start():
    run = start(DEADHEAD_API_KEYS="")
    assert (run.returncode, run.stderr.count("\n")) == (2, 1)
    assert "DEADHEAD_API_KEYS is set but empty" in run.stderr


def test_a_port_in_use_stops_the_start_and_an_option_overrides_its_variable():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        run = start("--port", str(taken.getsockname()[1]), DEADHEAD_PORT="nonsense")
    assert run.returncode == 2
    assert "Cannot listen" in run.stderr


def test_a_misspelt_setting_is_warned_of(tmp_path):
    with Service(tmp_path, apikeys="hush") as service:
        events = service.stderr.read_text()
    assert "DEADHEAD_APIKEYS is not a setting" in events
    assert "hush" not in events
