"""Whatever a release offered is still there: names, arguments, options, JSON keys and entry ids."""

import importlib
import inspect
import json
import re
from pathlib import Path

import pytest

from derivations.cli.main import main
from derivations.thesis import catalogue

RELEASED = json.loads(Path(__file__).with_name("public_surface.json").read_text(encoding="utf-8"))


def members(value):
    """A function's arguments, with the place of those that have one, or a class's attributes."""
    if inspect.isclass(value):
        return {*dir(value), *vars(value), *getattr(value, "__dataclass_fields__", ())}
    arguments = enumerate(inspect.signature(value).parameters.values())
    return {f"{a.name} at {place}" if a.kind is a.POSITIONAL_OR_KEYWORD else a.name for place, a in arguments}


def keys(value, path=""):
    if isinstance(value, list):
        return {key for part in value for key in keys(part, f"{path}[]")}
    parts = value.items() if isinstance(value, dict) else ()
    return {key for name, part in parts for key in (f"{path}.{name}", *keys(part, f"{path}.{name}"))}


@pytest.mark.parametrize("path", RELEASED["python"])
def test_names_keep_their_arguments_and_attributes(path):
    package, name = path.rsplit(".", 1)
    module = importlib.import_module(package)
    assert name in module.__all__
    assert set(RELEASED["python"][path]) <= members(getattr(module, name))


@pytest.mark.parametrize("command", RELEASED["options"])
def test_commands_keep_their_options(command, capsys):
    try:
        main([command, "--help"])
    except SystemExit as stop:
        assert not stop.code
    assert set(RELEASED["options"][command]) <= set(re.findall(r"--?[a-z][\w-]*", capsys.readouterr().out))


@pytest.mark.parametrize("command", RELEASED["json"])
def test_json_keeps_its_keys(command, capsys):
    main([*command.split(), "--json"])
    assert set(RELEASED["json"][command]) <= keys(json.loads(capsys.readouterr().out))


def test_entries_keep_their_ids():
    assert set(RELEASED["entries"].split()) <= {entry.id for entry in catalogue.entries()}
