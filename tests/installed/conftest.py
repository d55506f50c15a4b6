"""The package as a user gets it: in a new, read-only environment outside the checkout."""

import os
import shutil
import stat
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SOURCES = [
    "pvtlib",
    "data",
    "notebooks",
    "papermill_params",
    "pyproject.toml",
    "README.md",
    "LICENSE",
]


class Installation:
    def __init__(self, folder):
        self.folder, self.venv = folder, folder / "venv"
        self.bin = self.venv / ("Scripts" if os.name == "nt" else "bin")
        self.environment = {k: v for k, v in os.environ.items() if k != "PYTHONPATH"}
        self.environment |= {"HOME": str(folder), "JUPYTER_PREFER_ENV_PATH": "1"}
        # Compiling only what is imported is far quicker than pip's compiling every package.
        self.environment["PYTHONPYCACHEPREFIX"] = str(folder / "compiled")
        self.environment.pop("PYTHONDONTWRITEBYTECODE", None)
        # Root ignores a file's mode unless it gives up that privilege.
        is_root = hasattr(os, "geteuid") and os.geteuid() == 0
        self.as_a_user = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-all"] * is_root

    def command(self, program, *arguments):
        return [*self.as_a_user, self.bin / program, *arguments]

    def run(self, program, *arguments):
        result = subprocess.run(
            self.command(program, *arguments),
            cwd=self.folder,
            env=self.environment,
            capture_output=True,
            encoding="utf-8",
        )
        assert result.returncode == 0, result.stderr
        return result.stdout

    def set_writable(self, writable):
        for path in [self.venv, *self.venv.rglob("*")]:
            if not path.is_symlink():
                mode = path.stat().st_mode
                path.chmod(mode | stat.S_IWUSR if writable else mode & ~0o222)


def call(*command):
    subprocess.run(command, check=True)


def built(requirement, folder):
    call(sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", "-w", folder, requirement)
    return next(folder.glob("*.whl"))


@pytest.fixture(scope="session")
def wheel(tmp_path_factory):
    return built(ROOT, tmp_path_factory.mktemp("roue à aubes"))


@pytest.fixture(scope="session")
def from_wheel(wheel):
    installation = Installation(wheel.parent)
    call(sys.executable, "-m", "venv", installation.venv)
    pip = installation.bin / "python", "-m", "pip"
    call(*pip, "install", "--no-compile", "-qc", ROOT / "constraints.txt", wheel)
    installation.set_writable(False)
    yield installation
    installation.set_writable(True)
    shutil.rmtree(installation.venv)


@pytest.fixture(scope="session")
def wheel_from_git(tmp_path_factory):
    """What pip installs from a repository of the files as they are now, committed or not."""
    source = tmp_path_factory.mktemp("repository")
    for name in [*SOURCES, ".gitignore"]:
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, source / name)
    git = ["git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for arguments in (["init", "-q"], ["add", "."], ["commit", "-qm", "Snapshot"]):
        call(*git, *arguments)
    return built(f"git+{source.as_uri()}", tmp_path_factory.mktemp("dépôt de données"))
