"""Passwords and certificates. They are read at each connection, so renewing them needs no restart."""

import codecs
import os
import ssl
from pathlib import Path

from onboard.errors import InputError
from onboard.mqtt.settings import BrokerSettings

MAX_PASSWORD_BYTES = 65_535


def read_password(settings: BrokerSettings, base: Path) -> str | None:
    if settings.password_env is not None:
        if settings.password_env not in os.environ:
            raise InputError("the environment variable that password_env names is not set")
        return os.environ[settings.password_env]
    if settings.password_file is None:
        return settings.password
    path = base / settings.password_file
    try:
        with path.open("rb") as file:
            data = file.read(MAX_PASSWORD_BYTES)
        wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        return data.decode("utf-16" if wide else "utf-8-sig").strip("\r\n")
    except OSError as error:
        raise InputError(f"the password file cannot be read ({error.strerror})", path=path) from None
    except UnicodeDecodeError:
        raise InputError("the password file is not text", path=path, cure="Save it as UTF-8.") from None


def tls_context(settings: BrokerSettings, base: Path) -> ssl.SSLContext:
    """Always verifies the broker's certificate and its name."""
    path = base / settings.ca_file if settings.ca_file else None
    try:
        context = ssl.create_default_context(cafile=path)
        if settings.cert_file:
            path = base / settings.cert_file
            # Without a password of its own, OpenSSL would ask for one at the terminal.
            context.load_cert_chain(
                path, base / settings.key_file if settings.key_file else None, password=""
            )
    except OSError as error:
        cause = "not PEM, locked or mismatched" if isinstance(error, ssl.SSLError) else error.strerror
        raise InputError(f"the certificate or its key cannot be used ({cause})", path=path) from None
    return context
