"""Who may import whom, and what is public."""

import ast
from importlib.util import resolve_name

import pytest
from support import ROOT

SOURCE = ROOT / "src"
MODULES = {path: ast.parse(path.read_text()) for path in sorted((SOURCE / "a424conv").rglob("*.py"))}


def imported_by(package):
    """The parts of a424conv that the modules of one of its packages import."""
    found = set()
    for path, tree in MODULES.items():
        parts = path.relative_to(SOURCE).parent.parts
        for node in ast.walk(tree) if parts[1:2] == (package,) else ():
            if isinstance(node, ast.ImportFrom):
                base = resolve_name("." * node.level + (node.module or ""), ".".join(parts))
                found |= {f"{base}.{alias.name}" for alias in node.names}
            elif isinstance(node, ast.Import):
                found |= {alias.name for alias in node.names}
    return {name.split(".")[1] for name in found if name.startswith("a424conv.")} - {package}


@pytest.mark.parametrize(
    ("package", "allowed"),
    [
        ("model", {"memos"}),
        ("text", {"model", "memos", "diagnostics", "limits", "airac"}),
        ("xml", {"model", "memos", "diagnostics", "limits"}),
        ("tools", {"model", "memos", "diagnostics"}),
    ],
)
def test_imports(package, allowed):
    assert imported_by(package) == allowed


def test_only_the_command_line_prints():
    printing = {
        path.parent.name
        for path, tree in MODULES.items()
        for node in ast.walk(tree)
        if getattr(node, "id", None) == "print" or getattr(node, "attr", None) in ("stdout", "stderr")
    }
    assert printing == {"cli"}
