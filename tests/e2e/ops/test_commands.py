"""The command line and the configuration."""

import json

import pytest
from harness import dewline, lht65


def test_calc_agrees_with_its_route(server):
    printed = json.loads(dewline("calc", "--t", 20, "--rh", 50, "--surface", 12, "--json").stdout)
    assert printed == server.get("/v1/calc", t=20, rh=50, surface=12)
    assert printed["dew_point_c"] == pytest.approx(9.273, abs=0.001)
    assert "Frost point" in dewline("calc", "--t", -10, "--rh", 80).stdout
    assert server.get("/v1/calc", t=68, rh=50, units="imperial")["dew_point_f"] == pytest.approx(48.69, abs=0.01)
    assert "rh" in server.get("/v1/calc", 400, t=20, rh=-5)["detail"]


def test_table_agrees_with_its_route(server):
    assert json.loads(dewline("table", "--t-step", 15, "--json").stdout) == server.get("/v1/calc/table", t_step=15)
    assert " 9.3 " in dewline("table", "--formula", "magnus").stdout


def test_decode_prints_readings():
    printed = dewline("decode", "--model", "dragino-lht65", "--port", 2, lht65(-5.25, 81.2).hex()).stdout
    assert json.loads(printed) == {"readings": [{"temperature_c": -5.25, "rh_pct": 81.2, "battery_v": 3}]}


@pytest.mark.parametrize(
    "arguments, named",
    [
        ("", "Usage"),
        ("token", "revoke"),
        ("frobnicate", "frobnicate"),
        ("calc --t 20", "--rh"),
        ("calc --t warm --rh 50", "--t"),
        ("calc --t 20 --t 21 --rh 50", "more than once"),
        ("calc --t 20 --rh 50 --formula guess", "magnus"),
        ("decode --model toaster --port 1 00", "--model"),
        ("decode --model cayenne-lpp --port 1 0g", "HEX"),
        ("token create x --scope root", "--scope"),
        ("serve --listen 8080", "--listen"),
        ("serve --config missing.toml", "missing.toml"),
    ],
)
def test_wrong_usage_exits_with_2_and_names_the_cause(tmp_path, arguments, named):
    done = dewline(*arguments.split(), status=2, cwd=tmp_path)
    assert named in done.stderr and done.stdout == ""
    assert list(tmp_path.iterdir()) == []


def test_a_failure_exits_with_1(server, tmp_path):
    assert "--listen" in dewline("serve", "--listen", f"127.0.0.1:{server.port}", cwd=tmp_path, status=1).stderr
    assert "no database" in dewline("token", "list", cwd=tmp_path, status=1).stderr
    assert not (tmp_path / "dewline.db").exists()


def test_flags_override_variables_which_override_the_file(tmp_path):
    (tmp_path / "dewline.toml").write_text('db = "file.db"\n')
    create = ("token", "create", "x", "--scope", "read", "--config", "dewline.toml")
    for flags, env, made in [
        ((), {}, "file.db"),
        ((), {"DEWLINE_DB": "env.db"}, "env.db"),
        (("--db", "flag.db"), {"DEWLINE_DB": "no.db"}, "flag.db"),
    ]:
        dewline(*create, *flags, env=env, cwd=tmp_path)
        assert (tmp_path / made).exists()


@pytest.mark.parametrize(
    "text, named",
    [('\nlisten = "x"', "listen (c.toml, line 2)"), ("lisen = 1", "lisen (c.toml, line 1)"), ("\n\ndb = ", "line 3")],
)
def test_a_bad_configuration_names_the_key_and_the_line(tmp_path, text, named):
    (tmp_path / "c.toml").write_text(text)
    assert named in dewline("serve", "--config", "c.toml", cwd=tmp_path, status=2).stderr
