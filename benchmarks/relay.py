"""The least that could be done: each line from a serial port is parsed and published.

python -m benchmarks.relay DEVICE BROKER_PORT
"""

import socket
import sys

import pynmea2
import serial
from paho.mqtt.client import CallbackAPIVersion, Client


def main(device, broker_port):
    client = Client(CallbackAPIVersion.VERSION2)
    client.connect("127.0.0.1", int(broker_port))
    client.socket().setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    client.loop_start()
    port, pending = serial.Serial(device), b""
    client.publish("relay/ready", "yes", qos=1, retain=True)
    while True:
        *lines, pending = (pending + port.read(port.in_waiting or 1)).split(b"\n")
        for line in lines:
            if line.startswith(b"$") and pynmea2.parse(line.decode()).data[-1] == "ROLL":
                client.publish("relay/roll", line, qos=1)


if __name__ == "__main__":
    main(*sys.argv[1:])
