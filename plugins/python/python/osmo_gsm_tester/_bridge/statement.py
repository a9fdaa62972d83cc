"""The source of a statement that may span lines."""

from __future__ import annotations

import ast
import functools
import linecache


@functools.cache
def statement_at(filename: str, lineno: int) -> tuple[int, str]:
    """The first line's number and the text, on one line, of the simple statement there. Else just that line."""
    try:
        tree = ast.parse(''.join(linecache.getlines(filename)))
    except (SyntaxError, ValueError):
        tree = ast.parse('')
    for node in ast.walk(tree):
        if not isinstance(node, ast.stmt) or hasattr(node, 'body') or hasattr(node, 'cases'):
            continue
        last = node.end_lineno or node.lineno
        if node.lineno <= lineno <= last and node.lineno < last:
            # Joined lines would leave the code after a comment inside that comment.
            return node.lineno, ast.unparse(node)
    return lineno, linecache.getline(filename, lineno).strip()
