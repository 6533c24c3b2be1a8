"""The part of Jinja that a plan may use.

With no loops, calls, arithmetic or assignment, each node runs at most once and no value can grow,
so the length of a template bounds its work.
"""

from collections.abc import Iterable, Mapping
from functools import lru_cache

from jinja2 import StrictUndefined, Template, TemplateError, TemplateSyntaxError, nodes
from jinja2.sandbox import ImmutableSandboxedEnvironment
from msgspec import Struct

MAX_SOURCE = 2000
MAX_OUTPUT = 3000
FILTERS = ("upper", "lower", "capitalize", "title", "trim")

_ALLOWED = (
    *(nodes.Output, nodes.TemplateData, nodes.Name, nodes.Const, nodes.Concat, nodes.Filter, nodes.List, nodes.Tuple),
    *(nodes.If, nodes.CondExpr, nodes.Compare, nodes.Operand, nodes.And, nodes.Or, nodes.Not),
)
_CONSTRUCTS: dict[type[nodes.Node], str] = {
    nodes.For: "a loop",
    nodes.Call: "a call",
    nodes.Getattr: "an attribute",
    nodes.Getitem: "an index",
    nodes.Assign: "an assignment",
    nodes.BinExpr: "arithmetic",
}

_sandbox = ImmutableSandboxedEnvironment(undefined=StrictUndefined, autoescape=False)
_sandbox.globals.clear()


class BadTemplate(Exception):
    """Its message is for the plan's author."""


class Compiled(Struct, frozen=True):
    template: Template
    variables: frozenset[str]
    fixed_words: str

    def fill(self, values: Mapping[str, str]) -> str:
        try:
            text = self.template.render(values)
        except (TemplateError, TypeError) as error:
            raise BadTemplate(f"The template cannot be filled in: {error}") from error
        if len(text) > MAX_OUTPUT:
            raise BadTemplate(f"The template gives {len(text):,} characters; the limit is {MAX_OUTPUT:,}")
        return text


@lru_cache(maxsize=512)
def compile_template(source: str) -> Compiled:
    if len(source) > MAX_SOURCE:
        raise BadTemplate(f"The template has {len(source):,} characters; the limit is {MAX_SOURCE:,}")
    try:
        tree = _sandbox.parse(source)
        # Before compiling, which would already work out constant expressions such as 9 ** 9 ** 9.
        for node in tree.find_all(nodes.Node):
            _refuse_if_forbidden(node)
        variables = frozenset(name.name for name in tree.find_all(nodes.Name))
        fixed_words = " ".join(_fixed_words(tree))
        return Compiled(_sandbox.from_string(tree), variables, fixed_words)
    except TemplateSyntaxError as error:
        raise BadTemplate(f"Syntax error on line {error.lineno} of the template: {error.message}") from error
    except (RecursionError, SyntaxError, MemoryError) as error:  # how Python's compiler reports deep nesting
        raise BadTemplate("The template is nested too deeply") from error


def _refuse_if_forbidden(node: nodes.Node) -> None:
    if not isinstance(node, _ALLOWED):
        names = (name for kind, name in _CONSTRUCTS.items() if isinstance(node, kind))
        construct = next(names, repr(type(node).__name__.lower()))
        raise BadTemplate(f"A template may not use {construct}; only variables, conditions and a few filters")
    if isinstance(node, nodes.Filter):
        if node.name not in FILTERS:
            raise BadTemplate(f"A template may not use the filter {node.name!r}. Allowed: {', '.join(FILTERS)}")
        if node.args or node.dyn_args or node.dyn_kwargs:
            raise BadTemplate(f"The filter {node.name!r} takes no arguments")


def _fixed_words(tree: nodes.Template) -> Iterable[str]:
    for node in tree.find_all(nodes.Node):
        if isinstance(node, nodes.TemplateData):
            yield node.data
        elif isinstance(node, nodes.Const):
            yield str(node.value)
