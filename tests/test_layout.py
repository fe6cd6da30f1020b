import ast
from pathlib import Path

CORE = Path(__file__).parents[1] / "smp_cli" / "core"


def test_the_core_imports_nothing_of_the_package_and_no_interface_library():
    outside = set()
    for path in CORE.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                outside.update(alias.name.split(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.level != 1:
                outside.add("smp_cli" if node.level else node.module.split(".")[0])
    assert {"numpy", "scipy"} <= outside
    assert not outside & {"smp_cli", "click", "rich", "networkx", "igraph", "matplotlib", "distributed"}
