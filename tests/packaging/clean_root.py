"""A clean Debian 12 in a folder. It gets from the host only the way to the package registries, and compiled objects."""

import os
import shutil
import subprocess
from pathlib import Path

SUITES = ("bookworm", "bookworm-updates", "bookworm-security")
PROXIES = {name: value for name, value in os.environ.items() if name.lower().endswith("_proxy")}
PATH = "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin"
USERS_PATH = "/usr/local/bin:/usr/bin:/bin"
CCACHE = "/var/cache/host-ccache"
LANG = "C.UTF-8"  # ccache shares nothing with a host that has another

# It runs in namespaces of its own, so no mount shows outside, and no process outlives it. The last line keeps the shell
# as process 1, which has to reap orphans.
ENTER = f"""
root=$1 ccache=$2 && shift 2
mount --bind "$root" "$root"
mount -t proc proc "$root/proc"
mount -t tmpfs -o mode=755 dev "$root/dev"
cd "$root/dev"
for device in null zero full random urandom tty; do touch $device && mount --bind /dev/$device $device; done
mkdir pts shm
mount -t devpts -o newinstance,ptmxmode=666 pts pts
mount -t tmpfs shm shm
ln -s pts/ptmx /proc/self/fd .
ln -s fd/0 stdin && ln -s fd/1 stdout && ln -s fd/2 stderr
[ -z "$ccache" ] || mount --bind -o ro "$ccache" "$root{CCACHE}"
chroot "$@" || exit
"""


def run(*command):
    done = subprocess.run(
        list(map(str, command)), stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=3600
    )
    assert done.returncode == 0, done.stdout[-8000:] + done.stderr[-8000:]
    return done.stdout


def host_ccache():
    """Its folder, or "" if TEST_CCACHE=off asks that everything be compiled afresh."""
    return "" if os.environ.get("TEST_CCACHE") == "off" else run("ccache", "--get-config", "cache_dir").strip()


def mirror_of(suite):
    """The host's, if it has one."""
    return next(iter(run("apt-get", "indextargets", "--format", "$(REPO_URI)", f"Codename: {suite}").split()), None)


class CleanRoot:
    def __init__(self, folder):
        self.folder = folder

    def bootstrap(self):
        run("debootstrap", "--variant=minbase", SUITES[0], self.folder, mirror_of(SUITES[0]))
        mirrors = {suite: mirror for suite in SUITES if (mirror := mirror_of(suite))}
        self.write("etc/apt/sources.list", "".join(f"deb {url} {suite} main\n" for suite, url in mirrors.items()))
        self.write("etc/apt/apt.conf.d/proxy", run("apt-config", "dump", "Acquire::http::Proxy"))
        self.write("etc/npmrc", f"registry={run('npm', 'config', 'get', 'registry')}")
        self.write("etc/hosts", Path("/etc/hosts").read_text() + f"127.0.1.1 {os.uname().nodename}\n")
        authorities = "usr/local/share/ca-certificates"
        shutil.copytree(f"/{authorities}", self.folder / authorities, dirs_exist_ok=True)
        # As in Debian's own image: no service starts, and no package waits for the disk.
        self.write("etc/dpkg/dpkg.cfg.d/unsafe-io", "force-unsafe-io\n")
        self.write("usr/sbin/policy-rc.d", "#!/bin/sh\nexit 101\n").chmod(0o755)
        if host_ccache():
            (self.folder / CCACHE[1:]).mkdir()
            self.write("etc/ccache.conf", f"cache_dir={CCACHE}\nread_only=true\nstats=false\ntemporary_dir=/tmp\n")
            libc = run("dpkg-query", "--show", "--showformat=${Version}", "libc-bin")  # every object rests on it
            self.write("etc/apt/preferences.d/libc", f"Package: src:glibc\nPin: version {libc}\nPin-Priority: 990\n")
        self.run("apt-get", "clean")
        return self

    def copy_to(self, folder):
        run("cp", "-a", self.folder, folder)
        return CleanRoot(folder)

    def write(self, name, text):
        file = self.folder / name
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text)
        return file

    def command(self, *words, user="root", folder="/"):
        home, path = ("/root", PATH) if user == "root" else (f"/home/{user}", USERS_PATH)
        variables = [f"{name}={value}" for name, value in {**PROXIES, "HOME": home, "PATH": path, "LANG": LANG}.items()]
        namespaces = ["unshare", "--mount", "--propagation=private", "--pid", "--ipc", "--kill-child"]
        enter = ["bash", "-ec", ENTER, "enter", self.folder, host_ccache(), f"--userspec={user}:{user}", self.folder]
        return [*namespaces, *enter, "env", "-i", f"--chdir={folder}", *variables, *words]

    def run(self, *words, **options):
        return run(*self.command(*words, **options))

    def apt(self, *words):
        self.run("env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-y", "--no-install-recommends", *words)
