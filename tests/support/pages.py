"""A report as a browser would parse it."""

import re
from html.parser import HTMLParser

from tests.support.command import run_onboard

VOID = {"meta", "br"}


class Page(HTMLParser):
    """Fails on a tag that is not closed, and on anything that could run or fetch."""

    def __init__(self, html):
        super().__init__()
        self.html, self.rows, self.tags = html, [], set()
        self._open, self._words = [], []
        self.feed(html)
        self.text = " ".join("".join(self._words).split())
        assert self._open == []
        assert not self.tags & {"script", "link", "img", "a", "iframe", "object"}
        assert not re.search(r"url\(|@import", html)
        assert not re.search(r"\b(None|nan|inf)\b", re.sub(r"default-src 'none'", "", html))

    def handle_starttag(self, tag, attributes):
        assert not [name for name, _ in attributes if name in ("src", "href") or name.startswith("on")]
        self.tags.add(tag)
        self._open += [] if tag in VOID else [tag]
        self._words.append("" if tag in ("span", "b") else " ")
        if tag == "tr":
            self.rows.append([])
        elif tag in ("td", "th"):
            self.rows[-1].append("")

    def handle_endtag(self, tag):
        assert self._open.pop() == tag

    def handle_data(self, data):
        if "style" not in self._open:
            self._words.append(data)
        if {"td", "th"} & set(self._open):
            self.rows[-1][-1] = " ".join(f"{self.rows[-1][-1]} {data}".split())

    def row(self, label, nth=0):
        """The cells after `label`, in the nth row that starts with it."""
        return [row[1:] for row in self.rows if row[0] == label][nth]

    def number(self, label, column=0, nth=0):
        return number(self.row(label, nth)[column])

    def lines(self, title, style):
        """The strokes of one line of a chart, each a list of points in the chart's own units."""
        svg = self.html.split(f'aria-label="{title}">')[1].split("</svg>")[0]
        x_ticks = re.findall(r'<text x="([\d.]+)" y="\d+" text-anchor="middle">([−\d,.]+)<', svg)
        y_ticks = re.findall(r'y="([\d.]+)" dy="4" text-anchor="end">([−\d,.]+)<', svg)
        path = re.search(f'<path class="{style}" d="([^"]*)"', svg)[1]
        strokes = [re.findall(r"([\d.]+) ([\d.]+)", stroke) for stroke in path.split("M")[1:]]
        return [[(_read_off(x, x_ticks), _read_off(y, y_ticks)) for x, y in stroke] for stroke in strokes]


def number(text):
    return float(re.search(r"-?[\d.]+", text.replace(",", "").replace("−", "-"))[0])


def _read_off(place, ticks):
    if not ticks:
        return float(place)
    (first, low), (last, high) = ((float(at), number(label)) for at, label in (ticks[0], ticks[-1]))
    return low + (float(place) - first) * (high - low) / (last - first)


def report(*arguments):
    result = run_onboard("report", *arguments, "-o", "-")
    assert result.returncode == 0, result.stderr
    return Page(result.stdout)
