import re
import shlex

import click
import pytest

from smp_cli.commands.group import COMMANDS, cli
from tests.commands.reference import PAGE, help_text, page
from tests.commands.running import ROOT, environment, finish, start


def test_the_reference_is_current():
    assert PAGE.read_text(encoding="utf-8") == page(), "Run: python -m tests.commands.reference"


@pytest.mark.parametrize("name", COMMANDS)
def test_every_help_has_examples_that_parse(name):
    examples = help_text(name).partition("Examples:")[2].strip().splitlines()
    assert len(examples) >= 2
    for example in examples:
        program, command, *arguments = shlex.split(example.split("|")[-1])
        assert (program, command) == ("smp", name)
        cli.get_command(click.Context(cli), name).make_context(name, arguments)


def test_every_option_that_a_message_names_exists():
    commands = [cli.get_command(click.Context(cli), name) for name in COMMANDS]
    known = {
        flag
        for command in commands
        for option in command.params
        for flag in option.opts + option.secondary_opts
    }
    source = "\n".join(path.read_text(encoding="utf-8") for path in (ROOT / "smp_cli").rglob("*.py"))
    named = set(re.findall(r"(?<![\w!-])--[a-z]+(?:-[a-z]+)*(?![\w{-])", source))
    # The label reader puts truth- or partition- before the options that it names.
    unknown = {flag for flag in named - known if f"--truth-{flag[2:]}" not in known}
    assert len(named) > 20 and unknown <= {"--help", "--version"}


def test_the_shell_completes_options_and_choices():
    request = environment(_SMP_COMPLETE="bash_complete", COMP_WORDS="smp detect --method p", COMP_CWORD="3")
    assert finish(start(env=request))[:2] == (0, b"plain,paper\n")
