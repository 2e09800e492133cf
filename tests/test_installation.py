import subprocess
import sys
from pathlib import Path

import pytest
import soundfile

ROOT = Path(__file__).resolve().parent.parent
UV = (sys.executable, "-m", "uv", "--quiet", "--system-certs")


def wheel(folder):
    subprocess.run([*UV, "build", "--wheel", "--out-dir", folder, ROOT], check=True)
    return next(folder.glob("*.whl"))


def git_url(folder):
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_a_fresh_install_speaks(tmp_path, source):
    subprocess.run([*UV, "venv", "--python", sys.executable, "env"], cwd=tmp_path, check=True)
    install = [*UV, "pip", "install", "--python", "env/bin/python", source(tmp_path)]
    subprocess.run(install, cwd=tmp_path, check=True)
    say = [tmp_path / "env/bin/siann", "say", "今天有3場雨", "-o", "rain.wav"]
    subprocess.run(say, cwd=tmp_path, check=True)
    samples, rate = soundfile.read(tmp_path / "rain.wav")
    assert 0.8 < len(samples) / rate < 4
    assert samples.std() > 0.02
