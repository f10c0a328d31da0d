from typing import Annotated, Literal

import msgspec
import pytest

from onboard.errors import InputError
from onboard.strict_toml import read_toml


class Port(msgspec.Struct):
    url: str
    baud: Annotated[int, msgspec.Meta(gt=0)] = 4800

    def __post_init__(self):
        if not self.url:
            raise ValueError("url is empty")


class Settings(msgspec.Struct):
    name: str = ""
    mode: Literal["sea", "harbour"] = "sea"
    limit_m: float | None = None
    spare: Port | None = None
    ports: tuple[Port, ...] = msgspec.field(default=(), name="port")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_any_encoding_and_line_ending(encoding, tmp_path):
    (tmp_path / "s.toml").write_bytes('name = "Ægir"\r\nlimit_m = 9\r[[port]]\nurl = "a"'.encode(encoding))
    assert read_toml(tmp_path / "s.toml", Settings) == Settings(name="Ægir", limit_m=9.0, ports=(Port("a"),))


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("\nlimt_m = 1", 2, 'Did you mean "limit_m"'),
        ('[[port]]\nurl = "a"\n[[port]]\nurl = "b"\nbaudd = 1', 5, 'Did you mean "baud"'),
        ('[spare]\nurl = "a"\nzzz = 1', 3, "The keys here are: url, baud"),
        (
            '[[port]]\nurl = "a"\nbaud = 1\n[[port]]\nurl = "b"\nbaud = 0',
            6,
            "port.baud must be a whole number >= 1",
        ),
        ('[[port]]\nurl = "a"\n[[port]]\nbaud = 1', 3, r"url is missing from \[port\]"),
        ('\n[spare]\nurl = ""', 2, "url is empty"),
        ('mode = "harbor"', 1, 'Did you mean "harbour"'),
        ('limit_m = "9"', 1, "limit_m must be a number, not text"),
        ("limit_m = nan", 1, "finite"),
        ("limit_m = -inf", 1, "finite"),
        ("\nlimit_m = 9,45", 2, "decimal point"),
        ("name = “A”", 1, "straight quotes"),
        ("limit_m = 1\nlimit_m = 2\n", 2, "twice"),
    ],
)
def test_a_fault_is_named_with_its_line(text, line, words, tmp_path):
    (tmp_path / "s.toml").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=words) as caught:
        read_toml(tmp_path / "s.toml", Settings)
    assert caught.value.line == line


def test_a_missing_file_or_a_folder(tmp_path):
    for path, words in ((tmp_path / "none.toml", "no such file"), (tmp_path, "cannot be read")):
        with pytest.raises(InputError, match=words):
            read_toml(path, Settings)
