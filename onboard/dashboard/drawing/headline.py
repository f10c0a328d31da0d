"""A verdict in letters that can be read from across the bridge."""

from onboard.dashboard.drawing.text import Line, Span, Tone

# Five rows of pixels a letter, drawn two to a cell.
_FONT = {
    "A": ".##. #..# #### #..# #..#",
    "C": ".### #... #... #... .###",
    "D": "###. #..# #..# #..# ###.",
    "F": "#### #... ###. #... #...",
    "G": ".### #... #.## #..# .###",
    "I": "### .#. .#. .#. ###",
    "K": "#..# #.#. ##.. #.#. #..#",
    "L": "#... #... #... #... ####",
    "N": "#...# ##..# #.#.# #..## #...#",
    "O": ".##. #..# #..# #..# .##.",
    "P": "###. #..# ###. #... #...",
    "S": ".### #... .##. ...# ###.",
    "T": "##### ..#.. ..#.. ..#.. ..#..",
    "U": "#..# #..# #..# #..# .##.",
    "W": "#...# #...# #.#.# ##.## #...#",
    "-": "... ... ### ... ...",
    " ": ".. .. .. .. ..",
}
_HALVES = {("#", "#"): "█", ("#", "."): "▀", (".", "#"): "▄", (".", "."): " "}


def headline(word: str, tone: Tone, *, console: bool) -> list[Line]:
    """Three rows. The console's font may lack half blocks, so it gets a solid label."""
    if console:
        label = f"    {' '.join(word)}    "
        return [[Span(row, tone, "solid")] for row in (" " * len(label), label, " " * len(label))]
    pixels = [".".join(rows) for rows in zip(*(_FONT[letter].split() for letter in word), strict=True)]
    pixels.insert(0, "." * len(pixels[0]))
    return [
        [Span("".join(_HALVES[pair] for pair in zip(upper, lower, strict=True)), tone)]
        for upper, lower in zip(pixels[::2], pixels[1::2], strict=True)
    ]
