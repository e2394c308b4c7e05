"""Files that a station sends. They are read in a worker, so that a huge one cannot stall the watch."""

import tempfile
from pathlib import Path

from onboard.api.messages import Manifest
from onboard.errors import InputError
from onboard.unit.condition import Condition
from onboard.unit.load import load_condition
from onboard.unit.manifest import read_manifest
from onboard.unit.model import Unit


def read_weights(unit: Unit, name: str, content: bytes) -> Manifest:
    return Manifest(weights=read_manifest(name, content, unit))


def read_condition(unit: Unit, name: str, content: bytes) -> Condition:
    with tempfile.NamedTemporaryFile(suffix=".toml") as file:
        file.write(content)
        file.flush()
        try:
            return load_condition(Path(file.name), unit)
        except InputError as error:
            raise InputError(str(error).replace(file.name, name)) from None
