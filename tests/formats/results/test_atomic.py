import os
import stat

import pytest

from smp_cli.formats.results.atomic import WriteError, remove_leftovers, replacing, write_bytes


def test_the_old_file_stands_until_the_new_one_is_whole(tmp_path):
    path = tmp_path / "result"
    path.write_text("old")
    path.chmod(0o640)
    with pytest.raises(KeyboardInterrupt), replacing(str(path)) as name, open(name, "a") as stream:
        stream.write("half")
        raise KeyboardInterrupt
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]
    write_bytes(str(path), b"new")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["new"]
    assert stat.S_IMODE(path.stat().st_mode) == 0o640


def test_a_link_stays_a_link(tmp_path):
    (tmp_path / "link").symlink_to("real")
    write_bytes(str(tmp_path / "link"), b"new")
    assert (tmp_path / "link").is_symlink() and (tmp_path / "real").read_text() == "new"


def test_a_named_pipe_is_written_and_not_replaced(tmp_path):
    path = str(tmp_path / "pipe")
    os.mkfifo(path)
    reader = os.open(path, os.O_RDONLY | os.O_NONBLOCK)
    write_bytes(path, b"rows")
    assert os.read(reader, 10) == b"rows" and stat.S_ISFIFO(os.stat(path).st_mode)
    os.close(reader)


def test_a_device_is_not_replaced():
    with replacing(os.devnull) as name:
        assert name == os.devnull


def test_the_longest_name_can_be_written(tmp_path):
    write_bytes(str(tmp_path / ("x" * 255)), b"")
    with pytest.raises(WriteError, match=r"Cannot write .*x{256}"):
        write_bytes(str(tmp_path / ("x" * 256)), b"")
    assert os.listdir(tmp_path) == ["x" * 255]


def test_only_our_own_leftovers_are_removed(tmp_path):
    for name in (".smp-0123456789abcdef.tmp", ".smp-notes.tmp"):
        (tmp_path / name).touch()
    remove_leftovers(str(tmp_path))
    assert os.listdir(tmp_path) == [".smp-notes.tmp"]
