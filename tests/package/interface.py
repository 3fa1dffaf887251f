"""A description of the public interface, to hold against what an earlier release offered.

At a release, keep the output of `python -m tests.package.interface` in files/. Never rewrite such a file.
"""

import dataclasses
import inspect
import json
import re
from pathlib import Path

import typer

import trbot
from trbot.cli import cli
from trbot.report import export

POSITIONAL = (inspect.Parameter.POSITIONAL_ONLY, inspect.Parameter.POSITIONAL_OR_KEYWORD)


def describe():
    root = Path(trbot.__file__).parent
    sources = "".join(file.read_text("utf-8") for file in root.rglob("*.py"))
    return {
        "names": {name: _describe(getattr(trbot, name)) for name in trbot.__all__} | {"export": _describe(export)},
        "commands": {name: _command(command) for name, command in typer.main.get_command(cli).commands.items()},
        "pages": sorted(file.stem.partition("_")[2] for file in (root.parent / "pages").glob("*.py")),
        "environment": sorted(set(re.findall(r"TRBOT_[A-Z_]+", sources))),
    }


def _describe(public):
    is_class = isinstance(public, type)
    is_error = is_class and issubclass(public, Exception)
    parameters = [] if is_error else inspect.signature(public).parameters.values()
    members = {name for name in dir(public) if not name.startswith("_")} if is_class and not is_error else set()
    fields = {field.name for field in dataclasses.fields(public)} if dataclasses.is_dataclass(public) else set()
    return {
        "positional": [each.name for each in parameters if each.kind in POSITIONAL],
        "keywords": [each.name for each in parameters if each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY)],
        "required": [each.name for each in parameters if each.default is each.empty and "VAR" not in each.kind.name],
        "members": sorted(members | fields),
    }


def _command(command):
    options = [each for each in command.params if each.param_type_name == "option"]
    return {
        "arguments": len(command.params) - len(options),
        "flags": {flag: _takes(each) for each in options for flag in [*each.opts, *each.secondary_opts]},
        "required": [each.opts[0] for each in options if each.required],
    }


def _takes(option):
    return "nothing" if option.is_flag else "values" if option.multiple else "value"


if __name__ == "__main__":
    print(json.dumps(describe(), indent=1))
