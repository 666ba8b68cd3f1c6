"""A built wheel and an install from git both run the app, themed and with its examples, from another folder."""

import shutil
import subprocess
import sys
import zipfile

import pytest

from tests.browser.harness import ROOT, Server
from tests.browser.steps import sees
from tests.support import EN, program


def run(*command, **options):
    subprocess.run([str(part) for part in command], check=True, capture_output=True, **options)


@pytest.mark.parametrize("way", ["wheel", "git"])
def test_an_installed_copy_runs(way, visit, tmp_path):
    source, site, git = tmp_path / "source", tmp_path / "site", program("git")
    shutil.copytree(
        ROOT, source, ignore=shutil.ignore_patterns(".git", ".venv", "__pycache__", ".*_cache", "tests", "dist")
    )
    (source / ".streamlit" / "secrets.toml").write_text("password = 'x'")
    if way == "wheel":
        run(sys.executable, "-m", "build", "--wheel", "--outdir", tmp_path, source)
        target = next(tmp_path.glob("*.whl"))
        assert not [name for name in zipfile.ZipFile(target).namelist() if "secrets" in name]
    else:
        for step in (
            ["init"],
            ["add", "."],
            ["-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-m", "All"],
        ):
            run(git, *step, cwd=source)
        target = f"git+{source.as_uri()}"
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--target", site, target)
    shutil.rmtree(source)
    with Server(
        [site / "bin" / "rbm", "--no-browser", "--port={port}"], cwd=tmp_path, env={"PYTHONPATH": str(site)}
    ) as server:
        you = visit(url=server.url)
        sees(you, "card.critical", count=7)
        button = you.page.get_by_role("button", name=EN("overview.upload"))
        assert button.evaluate("e => getComputedStyle(e).backgroundColor") == "rgb(11, 92, 138)"
