"""What is installed."""

import re

from clean_root import run
from harness import ROOT, dewline


def test_cmake_installs_the_program_and_a_manual_of_every_command(tmp_path):
    run("cmake", "--install", ROOT / "build", "--prefix", tmp_path)
    assert run(tmp_path / "bin/dewline", "--version") == dewline("--version").stdout
    headings = re.findall(r"^\.TP\n(.*)", run("zcat", tmp_path / "share/man/man1/dewline.1.gz"), re.M)
    commands = re.findall(r"^  (\w+)  ", dewline("--help").stdout, re.M)
    assert "serve" in commands and set(commands) <= set(" ".join(headings).split())


def test_every_setting_in_the_commented_configuration_is_understood(tmp_path):
    (tmp_path / "all.toml").write_text(
        re.sub(r"^#(?=\w)", "", (ROOT / "packaging/dewline.toml").read_text(), flags=re.M)
    )
    dewline("token", "create", "x", "--scope", "read", "--config", tmp_path / "all.toml", "--db", tmp_path / "new.db")
