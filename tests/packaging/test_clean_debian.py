"""Each way of installing, in a clean Debian 12. These need root."""

import json
import os
import re
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path

import pytest
from clean_root import CCACHE, LANG, PROXIES, CleanRoot, host_ccache, run
from harness import ROOT, START, Server, lht65, things_stack

pytestmark = [pytest.mark.long, pytest.mark.skipif(os.geteuid() != 0, reason="debootstrap needs root")]

EUI = "A84041000181C061"
BASE_IMAGE = "localhost/dewline-test-base"
IN_CLONE = {"user": "conservator", "folder": "/home/conservator/dewline"}


class Installed(Server):
    """The command ends in `dewline serve`, below wrappers that pass no signal on."""

    start_timeout_s = 3600

    def __init__(self, folder, *command):
        super().__init__(folder)
        self.words = [*map(str, command)]

    def command(self):
        return self.words

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        pid = self.process.pid
        while children := [
            n for file in Path(f"/proc/{pid}/task").glob("*/children") for n in file.read_text().split()
        ]:
            pid = int(children[0])
        os.kill(pid, signal.SIGTERM)
        assert self.process.wait(60) == 0, self.log


def take_an_uplink_and_read_its_risk(server):
    server.uplink(things_stack(EUI, START, 1, lht65(20, 95)))
    server.uplink(things_stack(EUI, START + 3600, 2, lht65(20, 95)))
    assert server.get(f"/v1/sensors/{EUI}/risk")["corrosion"]["level"] == "risk"
    assert b"<html" in server.get("/")
    report = server.get(f"/v1/sensors/{EUI}/report.pdf")  # its font comes from the machine
    assert b"DejaVuSans-Bold" in subprocess.check_output(["pdffonts", "-"], input=report)


@pytest.fixture(scope="module")
def pristine():
    with tempfile.TemporaryDirectory() as folder:
        yield CleanRoot(Path(folder, "root")).bootstrap()


@pytest.fixture
def scratch():
    """Unlike tmp_path it is not kept, since it grows to gigabytes."""
    with tempfile.TemporaryDirectory() as folder:
        yield Path(folder)


@pytest.fixture
def debian(pristine, scratch):
    return pristine.copy_to(scratch / "root")


def clone_the_last_commit(debian):
    """As an ordinary user, who has git and sudo and no more."""
    user = IN_CLONE["user"]
    debian.apt("update")
    debian.apt("install", "git", "sudo")
    debian.run("useradd", "--create-home", "--user-group", user)
    kept = "".join(f"Defaults env_keep += {name}\n" for name in PROXIES)
    debian.write(f"etc/sudoers.d/{user}", f"{kept}{user} ALL=NOPASSWD: ALL\n").chmod(0o440)
    run("git", "clone", "--bare", "--single-branch", ROOT.as_uri(), debian.folder / "srv/dewline.git")
    debian.run("chown", "-R", user, "/srv/dewline.git")
    debian.run("git", "clone", "file:///srv/dewline.git", IN_CLONE["folder"], user=user)


def test_dev_run_serves_after_a_clone(debian, tmp_path):
    clone_the_last_commit(debian)
    with Installed(tmp_path, *debian.command("./dev", "run", "--listen", "127.0.0.1:0", **IN_CLONE)) as server:
        take_an_uplink_and_read_its_risk(server)
    assert debian.run("node", "--version").startswith("v18.")
    assert debian.run("git", "status", "--porcelain", **IN_CLONE) == ""


def test_dev_test_passes_after_a_clone(debian):
    clone_the_last_commit(debian)
    assert subprocess.call(debian.command("./dev", "test", **IN_CLONE), stdin=subprocess.DEVNULL) == 0


def test_the_package_works_and_never_takes_the_readings_along(debian, tmp_path):
    (package,) = ROOT.glob("build/dewline_*.deb")
    root = debian.folder
    shutil.copy(package, root / "tmp")
    debian.apt("update")
    debian.apt("install", f"/tmp/{package.name}")
    assert (root / "etc/systemd/system/multi-user.target.wants/dewline.service").is_symlink()
    config = root / "etc/dewline/dewline.toml"
    config.write_text(config.read_text().replace("0.0.0.0:8080", "127.0.0.1:0"))

    # No systemd runs in a chroot, so the unit's command is run as its user.
    unit = dict(re.findall(r"^(\w+)=(.*)", (root / "usr/lib/systemd/system/dewline.service").read_text(), re.M))
    server = Installed(tmp_path, *debian.command(*unit["ExecStart"].split(), user=unit["User"]))
    with server:
        take_an_uplink_and_read_its_risk(server)
        backup = f"/var/lib/dewline/dewline.db-backups/{server.post('/v1/backups')['name']}"
    debian.apt("reinstall", f"/tmp/{package.name}")
    debian.run("dewline", "restore", backup, "--config", "/etc/dewline/dewline.toml")
    with server:
        assert len(server.readings(EUI)) == 2
    debian.apt("purge", "dewline")
    assert (root / "var/lib/dewline/dewline.db").exists() and not config.exists()


def test_the_image_is_built_from_source_serves_and_is_healthy(pristine, scratch, tmp_path):
    buildah = ("buildah", "--storage-driver=vfs", f"--root={scratch}/images", f"--runroot={scratch}/run")
    buildah = ("unshare", "--mount", "--propagation=private", *buildah)
    base = run(*buildah, "from", "scratch").strip()
    run(*buildah, "add", base, pristine.folder, "/")
    run(*buildah, "config", f"--env=LANG={LANG}", base)
    run(*buildah, "commit", "--rm", base, BASE_IMAGE)
    options = ["--isolation=chroot", "--pull-never", "--format=docker", f"--build-arg=BASE={BASE_IMAGE}"]
    options += [f"--volume={host_ccache()}:{CCACHE}:ro"] if host_ccache() else []
    run(*buildah, "bud", *options, "--tag=localhost/dewline", f"--file={ROOT}/docker/Dockerfile", ROOT)
    image = json.loads(run(*buildah, "inspect", "--type=image", "localhost/dewline"))["Docker"]["config"]
    container = run(*buildah, "from", "--pull-never", "localhost/dewline").strip()

    def within(port=0):
        return (*buildah, "run", "--isolation=chroot", f"--env=DEWLINE_LISTEN=127.0.0.1:{port}", container, "--")

    assert run(*within(), "sh", "-c", "id -un; command -v g++ npm || true") == "dewline\n"
    with Installed(tmp_path, *within(), *image["Entrypoint"], *image["Cmd"]) as server:
        take_an_uplink_and_read_its_risk(server)
        assert json.loads(run(*within(server.port), "sh", "-c", image["Healthcheck"]["Test"][1])) == {"status": "ok"}
