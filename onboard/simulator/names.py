"""The scenarios' names and speeds, apart from their code so that `--help` stays quick."""

DEFAULT_SCENARIO = "rising-swell"
# Simulated seconds in a real one, at which each story takes about three minutes.
SPEEDS = {"calm": 90.0, "rising-swell": 80.0, "cargo-shift": 60.0, "ingress": 25.0, "failed-gauge": 15.0}
