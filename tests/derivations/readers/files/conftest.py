import pytest

from derivations.readers.files.sources import Source
from derivations.readers.formulas.statements import Role
from derivations.readers.formulas.syntax import spelled


@pytest.fixture
def project(tmp_path, monkeypatch):
    """Writes files, and gives the source of the first."""
    monkeypatch.chdir(tmp_path)

    def write(files, macros=()):
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        paths = [(tmp_path / name).relative_to(tmp_path) for name in (next(iter(files)), *macros)]
        return Source.read(paths[0], paths[1:])

    return write


@pytest.fixture
def found(project):
    """Writes files, and gives "file:line formula" for each display, or the reason why it is not read."""

    def listed(files, macros=()):
        source, lines = project(files, macros), []
        for statement in source.statements():
            place = source.place(statement.start)
            text = statement.failure or (statement.remark if statement.role is Role.SKIP else "")
            cell = f"[{place.cell}]" if place.cell else ""
            lines += [f"{place.file}{cell}:{place.line} {text or spelled(statement.formula.row)}"] * (
                not statement.is_inline
            )
        return lines

    return listed
