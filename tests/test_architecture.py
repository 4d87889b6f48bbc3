"""What the import contracts in pyproject.toml cannot say."""

import ast

from support import ROOT

PACKAGE = ROOT / "src/a424conv"


def test_only_the_command_line_prints():
    printing = {
        path.relative_to(PACKAGE).parts[0]
        for path in PACKAGE.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if getattr(node, "id", None) == "print" or getattr(node, "attr", None) in ("stdout", "stderr")
    }
    assert printing == {"cli"}
