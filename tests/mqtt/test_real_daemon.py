import json

from tests.support.certificates import ShoreBroker
from tests.support.command import run_onboard, wait_for
from tests.support.daemon import Daemon, toml_table


def test_the_office_sees_acknowledges_and_loses_a_real_ship(tmp_path):
    with ShoreBroker(tmp_path) as shore, shore.subscribe("#", *shore.login("office")) as heard:
        link = {"host": shore.host, "port": shore.port, "name": "office", "thin": True, "remote_ack": True}
        with Daemon(tmp_path, extra=toml_table("[[broker]]", link | shore.ship_settings("laker"))) as daemon:
            wait_for(lambda: heard.json("onboard/laker/state"), "her state")
            wait_for(lambda: heard.json("onboard/laker/alarms/grain"), "the grain alarm")
            assert run_onboard("watch", *shore.watch_options(), "--once").returncode == 1

            shore.publish("onboard/laker/ack", "grain", *shore.login("superintendent"))
            daemon.wait_for_alarm("grain", state="acknowledged")
            actions = wait_for(
                lambda: json.loads(daemon.run("history", "actions", "--json").stdout), "the action"
            )
            assert [(action["operator"], action["command"]) for action in actions] == [
                ("broker office", "ack")
            ]

            daemon.kill()
            wait_for(lambda: heard.payloads("onboard/laker/status") == ["online", "offline"], "her will")
            assert "secret" not in daemon.output + "".join(heard.payloads("#"))
