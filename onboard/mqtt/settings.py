"""A `[[broker]]` table of the daemon's configuration."""

import ipaddress
import re
from typing import Annotated

import msgspec
from msgspec import Meta

PLAIN_PORT, TLS_PORT = 1883, 8883


class BrokerSettings(msgspec.Struct, kw_only=True, forbid_unknown_fields=True):
    host: str
    port: Annotated[int, Meta(ge=0, le=65535)] = 0  # 0: 1883, or 8883 with TLS
    name: str = ""  # of its alarm and its place in the queue; by default from host and port
    tls: bool | None = None  # by default on with port 8883 or any certificate file
    ca_file: str | None = None  # by default the system's authorities
    cert_file: str | None = None
    key_file: str | None = None
    username: str | None = None
    password: str | None = None
    password_file: str | None = None
    password_env: str | None = None
    thin: bool = False
    state_interval_s: Annotated[float, Meta(ge=0.1, le=3600)] | None = None
    keepalive_s: Annotated[int, Meta(ge=1, le=3600)] | None = None
    remote_ack: bool = False
    home_assistant: bool = False

    def __post_init__(self) -> None:
        if not re.fullmatch(r"[\w.-]{1,253}", self.host) and not _address(self.host):
            # Not quoted: a URL may hold a password.
            raise ValueError("host must be a name or an address alone, without mqtt://, user or port")
        self._settle_security()
        self.port = self.port or (TLS_PORT if self.tls else PLAIN_PORT)
        self.name = self.name or re.sub(r"[^a-z0-9]+", "-", f"{self.host}-{self.port}".lower()).strip("-")
        if not re.fullmatch(r"[A-Za-z0-9_-]{1,260}", self.name):
            raise ValueError("a broker's name may hold only letters, digits, - and _")
        self.name = self.name.lower()

    def _settle_security(self) -> None:
        if self.tls is False and (self.ca_file or self.cert_file):
            raise ValueError("ca_file and cert_file need TLS: remove tls = false")
        if self.tls is None:
            self.tls = bool(self.ca_file or self.cert_file) or self.port == TLS_PORT
        if self.key_file and not self.cert_file:
            raise ValueError("key_file needs cert_file")
        passwords = sum(given is not None for given in (self.password, self.password_file, self.password_env))
        if passwords > 1:
            raise ValueError("give only one of password, password_file and password_env")
        if passwords and not self.username:
            raise ValueError("a password needs a username")

    def __repr__(self) -> str:
        return f"BrokerSettings({self.name!r}, {self.host}:{self.port})"

    def __rich_repr__(self) -> list[tuple[str, object]]:
        return [("name", self.name), ("host", self.host), ("port", self.port)]

    @property
    def is_local(self) -> bool:
        address = _address(self.host)
        return address.is_loopback if address else self.host == "localhost"

    @property
    def state_every_s(self) -> float:
        return self.state_interval_s or (300.0 if self.thin else 1.0 if self.is_local else 10.0)

    @property
    def ping_every_s(self) -> int:
        return self.keepalive_s or (120 if self.thin else 15)

    @property
    def answer_timeout_s(self) -> int:
        return min(self.ping_every_s, 45)


def _address(host: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(host)
    except ValueError:
        return None
