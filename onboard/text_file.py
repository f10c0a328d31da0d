"""Reading a file that someone typed or saved, in whatever encoding their program chose."""

import codecs
import re
from pathlib import Path

from onboard.errors import InputError

MAX_BYTES = 16_000_000
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Western text has an accent here and there; other scripts have runs of bytes above ASCII.
FOREIGN_WORD = re.compile(rb"[\x80-\xff]{3}")
FOREIGN_CODE_PAGES = ["cp1251", "cp1253", "cp932", "gb18030", "cp949", "big5", "cp1252"]
SAVE_AS_UTF8 = "Save it again as UTF-8."


def read_bytes(path: Path, max_bytes: int = MAX_BYTES) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(max_bytes + 1)
    except FileNotFoundError:
        raise InputError("there is no such file", path=path) from None
    except OSError as error:
        raise InputError(f"cannot be read ({error.strerror})", path=path) from None
    if len(data) > max_bytes:
        raise InputError(f"is larger than the limit of {max_bytes / 1e6:g} MB", path=path)
    return data


def read_text(path: Path, max_bytes: int = MAX_BYTES) -> str:
    return decode(read_bytes(path, max_bytes), path)


def decode(data: bytes, path: Path) -> str:
    """The text, with every line ending as a line feed."""
    try:
        encoding = _encoding(data)
        text = data.decode(encoding, errors="replace" if encoding.startswith("utf-8") else "strict")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            "has a character that cannot be read", path=path, line=line, cure=SAVE_AS_UTF8
        ) from None
    if "\0" in text:
        raise InputError("is damaged, or is not text", path=path, cure="Save it again from its source.")
    return re.sub(r"\r*\n|\r", "\n", text).replace("\ufeff", "").removesuffix("\x1a")


def is_guesswork(data: bytes) -> bool:
    """Whether names in a script other than Latin were read in a code page that nothing declares."""
    return not _encoding(data).startswith("utf") and bool(FOREIGN_WORD.search(data))


def _encoding(data: bytes) -> str:
    for mark, encoding in BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if start[offset::2].count(0) > len(start) / 4:
            return encoding
    # A stray byte among good UTF-8 spoils only its own character.
    text = data.decode(errors="replace")
    spoilt = text.count("\ufffd")
    return "utf-8" if 4 * spoilt <= len(text) - len(text.encode("ascii", "ignore")) else _code_page(data)


def _code_page(data: bytes) -> str:
    """A guess, which can garble a name but never a figure: digits are the same in all of these."""
    if not FOREIGN_WORD.search(data):
        return "latin-1" if re.search(rb"[\x81\x8d\x8f\x90\x9d]", data) else "cp1252"
    import charset_normalizer

    words = b" ".join(re.findall(rb"[^\n,;\t]*[\x80-\xff][^\n,;\t]*", data[:20_000]))
    best = charset_normalizer.from_bytes(words, cp_isolation=FOREIGN_CODE_PAGES).best()
    return best.encoding if best else "latin-1"
