import json
import sys

import pytest

from smp_cli import SmpError
from smp_cli.extras import require_extra


def test_returns_the_module():
    assert require_extra("json", "compare") is json


def test_missing_package_gives_the_install_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "igraph", None)
    with pytest.raises(SmpError, match=r'igraph, which is not installed.*pip install "\.\[compare\]"'):
        require_extra("igraph", "compare")


def test_broken_package_is_not_called_missing(tmp_path, monkeypatch):
    (tmp_path / "half_installed.py").write_text("import its_lost_dependency\n")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(SmpError, match=r"does not load.*its_lost_dependency"):
        require_extra("half_installed", "plot")
