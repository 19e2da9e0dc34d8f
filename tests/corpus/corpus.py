"""The corpus of identities, as claims in both notations."""

import re
from pathlib import Path
from typing import NamedTuple


class Case(NamedTuple):
    family: str
    is_true: bool
    text: str
    latex: str
    assumptions: list[str]


def cases():
    family = ""
    for line in Path(__file__).with_name("identities.txt").read_text(encoding="utf-8").splitlines():
        if line.startswith("["):
            family = line.strip("[]")
        elif line and not line.startswith("#"):
            for is_true, group in ((True, r"\1"), (False, r"\2")):
                text, latex, *rest = re.sub("«(.*?)¬(.*?)»", group, line).split(" ¦ ")
                yield Case(family, is_true, text, f"${latex}$", rest[0].split("; ") if rest else [])
