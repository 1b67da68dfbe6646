"""Tells from a script's text how it is meant to be run."""

import ast
import importlib.util

from wit_world.exports.interpreter import Role, Role_Function, Role_Plugin, Role_Program

from . import finder

_DECLARATIONS = (ast.Import, ast.ImportFrom, ast.FunctionDef, ast.ClassDef)


def of(path: str) -> Role:
    tree = ast.parse(finder.source(path), path)
    if _uses_sdk(tree) and any(map(_marks_plugin, ast.walk(tree))):
        return Role_Plugin()
    defined = [it.name for it in tree.body if isinstance(it, ast.FunctionDef)]
    public = [name for name in defined if not name.startswith("_")]
    if not public or not all(map(_only_declares, tree.body)):
        _import_packages(path, tree)
        return Role_Program()
    if len(public) > 1:
        choices = ", ".join(f"{path}:{name}" for name in public)
        raise LookupError(f"the file calls none of its functions, so name one: {choices}")
    return Role_Function(public[0])


def _uses_sdk(tree: ast.Module) -> bool:
    return any(name == "axprof" for it in ast.walk(tree) for name in _imported(it))


def _marks_plugin(node: ast.AST) -> bool:
    if isinstance(node, ast.ImportFrom):
        return node.module == "axprof" and any(it.name in ("plugin", "*") for it in node.names)
    return isinstance(node, ast.Attribute) and node.attr == "plugin"


def _imported(node: ast.AST) -> list[str]:
    if isinstance(node, ast.Import):
        return [it.name.partition(".")[0] for it in node.names]
    is_absolute = isinstance(node, ast.ImportFrom) and not node.level
    return [getattr(node, "module", "").partition(".")[0]] if is_absolute else []


def _only_declares(statement: ast.stmt) -> bool:
    if isinstance(statement, ast.Expr):
        return isinstance(statement.value, ast.Constant)
    return isinstance(statement, (*_DECLARATIONS, ast.Assign, ast.AnnAssign))


def _import_packages(path: str, tree: ast.Module) -> None:
    """Runs the imports that open a program, so that one which lacks a package gets no verdict."""
    for statement in tree.body:
        if not _only_declares(statement):
            return
        for name in _imported(statement):
            found = importlib.util.find_spec(name)
            if found and finder.is_own(found.origin or "") and found.has_location:
                return
            exec(compile(ast.Module([statement], []), path, "exec"), {})
