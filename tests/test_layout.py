"""What the import linter cannot see."""

import ast
import re
from pathlib import Path

import spiel_bai

PACKAGE = Path(spiel_bai.__file__).parent
TREES = {path: ast.parse(path.read_text()) for path in PACKAGE.rglob("*.py")}
SCALARS = {"None", "bool", "int", "float", "tuple"}


def is_private(name):
    return name.startswith("_") and not name.endswith("__")


def members_of(tree):
    """The private names that a module's classes define."""
    for kind in (node for node in ast.walk(tree) if isinstance(node, ast.ClassDef)):
        for statement in kind.body:
            targets = getattr(statement, "targets", [getattr(statement, "target", statement)])
            yield from (getattr(each, "name", getattr(each, "id", "")) for each in targets)
        for node in ast.walk(kind):
            if isinstance(node, ast.Attribute) and ast.unparse(node.value) == "self":
                yield from [node.attr] * isinstance(node.ctx, ast.Store)


def test_no_module_reads_anothers_private_members():
    own = {path: set(filter(is_private, members_of(tree))) for path, tree in TREES.items()}
    anyones, found = set().union(*own.values()), []
    for path, tree in TREES.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.Attribute) and node.attr in anyones - own[path]:
                if ast.unparse(node.value) not in ("self", "cls", "super()"):
                    found.append(f"{path.relative_to(PACKAGE)}: {ast.unparse(node)}")
            elif isinstance(node, ast.ImportFrom) and (node.module or "").startswith("spiel_bai."):
                found += (f"{path.name}: {n.name}" for n in node.names if is_private(n.name))
    assert "_options" in anyones
    assert found == []


def test_the_top_of_games_has_only_games():
    from spiel_bai.games.spec.registry import GAMES, MODULES

    names = {path.stem for path in (PACKAGE / "games").iterdir() if not path.name.startswith("_")}
    assert names == {
        *(MODULES.get(name, name) for name in GAMES),
        "python_tic_tac_toe",
        "shared",
        "spec",
    }


def returns_stack_memory(function):
    def words(node):
        return set(re.findall(r"\w+", ast.unparse(node)))

    stack, nodes = {"stack_words", "stack_floats"}, list(ast.walk(function))
    for node in nodes:
        if isinstance(node, ast.Assign) and words(node.value) & {"stack_words", "stack_floats"}:
            stack |= words(node.targets[0])
    is_mentioned = any(isinstance(node, ast.Return) and words(node) & stack for node in nodes)
    return is_mentioned and bool(words(function.returns) - SCALARS)


def test_a_function_that_returns_stack_memory_is_spliced():
    """Otherwise LLVM takes the memory to end with the function, and may drop what is written."""
    functions = (n for t in TREES.values() for n in ast.walk(t) if isinstance(n, ast.FunctionDef))
    found = [ast.unparse(f.decorator_list[0]) for f in functions if returns_stack_memory(f)]
    assert set(found) == {"spliced"}
