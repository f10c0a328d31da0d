"""What is built and installed must run away from the checkout."""

import subprocess
import sys
import sysconfig
from pathlib import Path

CHECKOUT = Path(__file__).parents[1]


def test_the_demo_runs_from_a_built_wheel(tmp_path):
    def run(*command):
        result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert result.returncode == 0, result.stdout + result.stderr
        return result.stdout

    pip = (sys.executable, "-m", "pip", "--disable-pip-version-check")
    run(*pip, "wheel", "--no-deps", "--no-build-isolation", "--no-index", "--wheel-dir", "dist", CHECKOUT)
    run(sys.executable, "-m", "venv", "--without-pip", "env")
    python = tmp_path / "env" / "bin" / "python"
    run(*pip, "--python", python, "install", "--no-deps", "--no-index", *(tmp_path / "dist").glob("*.whl"))
    # The dependencies are borrowed, so that no network is needed; the checkout's own link is not followed.
    (next(tmp_path.glob("env/lib/*/site-packages")) / "borrowed.pth").write_text(
        sysconfig.get_path("purelib")
    )

    assert str(tmp_path) in run(python, "-c", "from onboard.examples import *; print(example_ships())")
    story = run(python.with_name("onboard"), "demo", "--headless", "--duration", "8")
    assert "simulated" in story.lower()
    assert list(tmp_path.glob("env/lib/*/site-packages/onboard/dashboard/*.tcss"))
