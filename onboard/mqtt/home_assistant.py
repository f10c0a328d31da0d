"""Home Assistant's MQTT discovery: retained messages that make the ship a device there."""

import re

import msgspec

from onboard import __version__
from onboard.mqtt.outbox import Message
from onboard.mqtt.settings import BrokerSettings
from onboard.mqtt.topics import topic

MISSED_STATES = 3
LEAST_EXPIRY_S = 30
# Object id: name, place in the state, unit.
SENSORS = {
    "verdict": ("Verdict", "verdict", None),
    "advice": ("Deballasting advice", "advice.verdict", None),
    "gom": ("GoM", "gom_m", "m"),
    "required_gom": ("Required GoM", "required_gom_m", "m"),
    "draft_fwd": ("Draft forward", "draft_fwd_m", "m"),
    "draft_aft": ("Draft aft", "draft_aft_m", "m"),
    "list": ("List", "list_deg", "°"),
    "largest_roll": ("Largest roll", "roll.max_abs_deg", "°"),
    "allowable_roll": ("Allowable roll", "roll.allowable_roll_deg", "°"),
    "shear": ("Shear force", "shear_max_pct", "%"),
    "bending": ("Bending moment", "bending_max_pct", "%"),
}
ALARMS = ("roll", "gom", "grain", "shear", "bending", "draft", "list", "unknown")


def discovery_messages(ship_id: str, settings: BrokerSettings) -> list[Message]:
    node = re.sub(r"[^A-Za-z0-9_-]", "_", ship_id)

    def announce(component: str, key: str, name: str, **config: object) -> Message:
        common = {
            "name": name,
            "unique_id": f"onboard_{node}_{key}",
            "availability_topic": topic(ship_id, "status"),
            "device": {"identifiers": [f"onboard_{node}"], "name": ship_id, "sw_version": __version__},
        }
        return Message(f"homeassistant/{component}/{node}/{key}/config", msgspec.json.encode(common | config))

    sensors = [
        announce(
            "sensor",
            key,
            name,
            state_topic=topic(ship_id, "state"),
            value_template=f"{{{{ value_json.{place} }}}}",
            expire_after=max(LEAST_EXPIRY_S, round(MISSED_STATES * settings.state_every_s)),
            **({"unit_of_measurement": unit, "state_class": "measurement"} if unit else {}),
        )
        for key, (name, place, unit) in SENSORS.items()
    ]
    return sensors + [
        announce(
            "binary_sensor",
            f"alarm_{alarm}",
            f"Alarm: {alarm}",
            state_topic=topic(ship_id, "alarms", alarm),
            json_attributes_topic=topic(ship_id, "alarms", alarm),
            value_template="{{ 'ON' if value_json.active else 'OFF' }}",
            device_class="problem",
        )
        for alarm in ALARMS
    ]
