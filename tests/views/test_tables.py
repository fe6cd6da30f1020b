import io
import json
import random

import networkx

import smp_cli
from smp_cli.views.summaries import show_detection, show_outliers
from smp_cli.views.tables import grid, show
from smp_cli.views.text import neutral


class Terminal(io.StringIO):
    def isatty(self):
        return True


def test_neutral_text_has_no_control_codes_and_keeps_json_the_same():
    chance = random.Random(0)
    for _ in range(200):
        name = "".join(chr(chance.choice([chance.randrange(0xA0), 0x202E, 0x5317])) for _ in range(8))
        assert neutral(name).isprintable()
        assert json.loads(neutral(json.dumps(name, ensure_ascii=False))) == name


def test_a_narrow_terminal_folds_names_and_keeps_numbers(monkeypatch):
    monkeypatch.setenv("COLUMNS", "40")
    monkeypatch.setenv("TERM", "xterm")
    terminal = Terminal()
    show(terminal, [grid(["node", "nmi", "size"], [{"node": "x" * 90, "nmi": 0.25, "size": 1234567}])])
    shown = terminal.getvalue()
    assert shown.count("x") == 90 and "0.2500" in shown and "1,234,567" in shown


def test_a_long_summary_says_what_it_leaves_out():
    result = smp_cli.detect(networkx.disjoint_union_all([networkx.complete_graph(4)] * 30))
    stream = io.StringIO()
    show_detection(stream, result)
    show_outliers(stream, result, all_nodes=False)
    shown = stream.getvalue()
    assert "And 5 more" in shown and "No outliers" in shown and "\x1b" not in shown
