"""Translates a Pyomo model into gapzero's own, with Pyomo's names. The model is left as it is."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import pyomo.core.expr as nodes
from pyomo.common.numeric_types import native_types
from pyomo.core import Block, Constraint, Objective, Param, Var, maximize, value
from pyomo.mpec import Complementarity

from ._errors import InputError
from ._jvm import Translating, java, java_list

#: A relation as lower <= body <= upper. The bounds hold no variables, and are None where absent.
_Range = tuple[Any, Any, Any]

_FUNCTIONS = frozenset(
    "abs floor sqrt exp log log10 sin cos tan asin acos atan"
    " sinh cosh tanh asinh acosh atanh".split()
)

#: Active components of any other kind, such as disjunctions, would change the problem.
_KNOWN_KINDS = frozenset(
    "Block BuildAction BuildCheck Complementarity Constraint Expression ExternalFunction Objective"
    " Param Port RangeSet Set SetOf Suffix Var".split()
)


def _entries(model: Any, kind: Any) -> list[Any]:
    return list(model.component_data_objects(kind, active=True, descend_into=Block))


def _mutable(model: Any) -> list[Any]:
    found = model.component_objects(Param, active=True, descend_into=Block)
    return [param for param in found if param.mutable]


class Translation:
    """Java's Model for a Pyomo model, and the components that went into it."""

    def __init__(
        self,
        pyomo_model: Any,
        values: Mapping[str, float | str],
        changeable: Sequence[str],
        objective: int = 1,
    ) -> None:
        self.model = java("model.Model")()
        self.variables: list[Any] = []
        self.constraints = _entries(pyomo_model, Constraint)
        self._declarations = self.model.declarations()
        self._place = java("base.Place").NOWHERE
        self._formulas: dict[int, Any] = {}
        self._walker = nodes.StreamBasedExpressionVisitor(
            initializeWalker=lambda root: self._before(None, root, 0),
            beforeChild=self._before,
            exitNode=self._combine,
        )
        _check_kinds(pyomo_model)
        self._add_parameters(pyomo_model, values, changeable)
        for condition in _entries(pyomo_model, Complementarity):
            self._add_condition(condition)
        for constraint in self.constraints:
            self._add_row(constraint.name, self._range(constraint.expr))
        self._add_objectives(_entries(pyomo_model, Objective), objective)

    def _add_parameters(
        self, pyomo_model: Any, values: Mapping[str, float | str], changeable: Sequence[str]
    ) -> None:
        named: dict[str, list[Any]] = {}
        for param in _mutable(pyomo_model) if values or changeable else []:
            entries = [param[index] for index in param]
            named.update({entry.name: [entry] for entry in entries})
            named[param.name] = entries
        for name in [*values, *changeable]:
            if name not in named:
                raise InputError(f"the model has no parameter {name} with mutable=True")
        numbers = {id(entry): float(values[name]) for name in values for entry in named[name]}
        self._formulas = {key: self.model.constant(number) for key, number in numbers.items()}
        for entry in {id(entry): entry for name in changeable for entry in named[name]}.values():
            number = numbers.get(id(entry), value(entry, exception=False))
            symbol = self.model.parameter(entry.name, math.nan if number is None else float(number))
            self._formulas[id(entry)] = symbol
            self._restrict(entry, symbol)

    def _restrict(self, entry: Any, symbol: Any) -> None:
        """A parameter's domain holds for the values that it is given here too."""
        domain = entry.parent_component().domain
        lower, upper, step = domain.get_interval() or (None, None, None)
        strict = domain.name in ("PositiveReals", "NegativeReals")
        holds = self.model.constant(1.0)
        for left, right in ((lower, symbol), (symbol, upper)):
            if left is not None and right is not None:
                left, right = (s if s is symbol else self._formula(s) for s in (left, right))
                holds = holds.times(_below(left, right, strict))
        if step == 1:
            holds = holds.times(symbol.atMost(symbol.floor()))
        if not holds.isConstant():
            restriction = java("model.Declarations$ParameterCheck")
            self._declarations.add(restriction(f"{entry.name} must be in {domain.name}", holds))

    def _formula(self, expression: Any) -> Any:
        return self._walker.walk_expression(expression)

    def _before(self, parent: Any, node: Any, position: int) -> tuple[bool, Any]:
        """Says whether to descend into a node, and else what it stands for."""
        if type(node) in native_types:
            return False, self.model.constant(float(node))
        if id(node) in self._formulas:
            return False, self._formulas[id(node)]
        if node.is_expression_type():
            return True, None
        if node.is_variable_type():
            return False, self._add_variable(node)
        return False, self.model.constant(_number(node))

    def _add_variable(self, variable: Any) -> Any:
        if variable.fixed:
            lower = upper = self.model.constant(_number(variable))
        elif variable.is_continuous():
            lower = self._formula(-math.inf if variable.lower is None else variable.lower)
            upper = self._formula(math.inf if variable.upper is None else variable.upper)
        else:
            raise InputError(f"{variable.name} is not continuous; fix it, or change its domain")
        symbol = self.model.variable(variable.name, lower, upper)
        if variable.value is not None:
            self.model.start(symbol, float(variable.value))
        self.variables.append(variable)
        self._formulas[id(variable)] = symbol
        return symbol

    def _combine(self, node: Any, parts: list[Any]) -> Any:
        if node.is_named_expression_type():
            self._formulas[id(node)] = parts[0]
            if node.parent_block() is not None:
                self.model.define(node.name, parts[0])
            return parts[0]
        for kind, rule in _RULES:
            if isinstance(node, kind):
                return rule(node, parts)
        raise InputError(f"gapzero has no counterpart of {node.getname()}, in {node}")

    def _range(self, relation: Any) -> _Range:
        if isinstance(relation, nodes.RangedExpression):
            lower, body, upper = (None if a is None else self._formula(a) for a in relation.args)
            if any(bound is not None and bound.hasVariable() for bound in (lower, upper)):
                raise InputError(f"the outer parts of {relation} must hold no variable")
            return lower, body, upper
        if not isinstance(relation, (nodes.EqualityExpression, nodes.InequalityExpression)):
            return None, self._formula(relation), None
        left, right = (self._formula(side) for side in relation.args)
        if left.hasVariable() and right.hasVariable():
            left, right = left.minus(right), self.model.constant(0.0)
        if isinstance(relation, nodes.EqualityExpression):
            return (left, right, left) if right.hasVariable() else (right, left, right)
        return (left, right, None) if right.hasVariable() else (None, left, right)

    def _bounded(self, relation: _Range) -> _Range:
        lower, body, upper = relation
        return (
            self.model.constant(-math.inf) if lower is None else lower,
            body,
            self.model.constant(math.inf) if upper is None else upper,
        )

    def _add_row(self, name: str, relation: _Range) -> None:
        row = java("model.Statement$RangeRow")
        self._declarations.add(row(name, self._place, *self._bounded(relation)))

    def _add_condition(self, condition: Any) -> None:
        # Pyomo has no public name for the two sides.
        first, second = (self._range(side) for side in condition._args)
        if _rank(second, self._declarations) > _rank(first, self._declarations):
            first, second = second, first
        if _bounds(first) + _bounds(second) != 2:
            raise InputError(f"{condition.name} must have exactly two finite bounds")
        lower, body, upper = first
        if _bounds(first) == 1:
            slack = second[1].minus(second[0]) if second[2] is None else second[2].minus(second[1])
            function = slack if upper is None else slack.negate()
        elif not lower.equals(upper):
            function = second[1]
        elif self._declarations.isVariable(second[1]):
            first, function = second, body.minus(lower)
        else:
            self._add_row(condition.name, first)
            return
        pair = java("model.Statement$Complements")
        self._declarations.add(pair(condition.name, self._place, *self._bounded(first), function))

    def _add_objectives(self, objectives: Sequence[Any], number: int) -> None:
        if number > max(1, len(objectives)):
            raise InputError(f"there is no objective {number}; give objno up to {len(objectives)}")
        for objective in objectives[number - 1 : number] if number else []:
            formula = self._formula(objective.expr)
            if formula.hasVariable():
                add = self.model.maximize if objective.sense == maximize else self.model.minimize
                add(objective.name, formula, java_list([]))
            if len(objectives) > 1:
                self._declarations.note(f"objectives other than {objective.name} are passed over")


def _check_kinds(model: Any) -> None:
    if not model.is_constructed():
        raise InputError("the model is abstract; pass what its create_instance returns")
    for kind in model.collect_ctypes(active=True, descend_into=Block):
        if kind.__name__ not in _KNOWN_KINDS and not issubclass(kind, Var):
            raise InputError(f"gapzero does not solve for a {kind.__name__}; transform the model")


def _number(leaf: Any) -> float:
    number = value(leaf, exception=False)
    if number is None:
        raise InputError(f"{leaf.name} has no value; give it one")
    return float(number)


def _bounds(relation: _Range) -> int:
    return (relation[0] is not None) + (relation[2] is not None)


def _rank(relation: _Range, declarations: Any) -> tuple[int, bool]:
    """The side of a condition with more bounds is its bounded one, or else a plain variable is."""
    return _bounds(relation), bool(declarations.isVariable(relation[1]))


def _function(node: Any, parts: list[Any]) -> Any:
    name = node.getname()
    if name == "ceil":
        return parts[0].negate().floor().negate()
    if name not in _FUNCTIONS:
        raise InputError(f"gapzero has no counterpart of {name}, in {node}")
    return getattr(parts[0], name)()


def _below(left: Any, right: Any, strict: bool) -> Any:
    return left.lessThan(right) if strict else left.atMost(right)


def _extreme(node: Any, parts: list[Any]) -> Any:
    result = parts[0]
    for part in parts[1:]:
        result = getattr(result, node.getname())(part)
    return result


_RULES: list[tuple[Any, Callable[[Any, list[Any]], Any]]] = [
    (nodes.SumExpression, lambda node, parts: java("expr.Expr").sum(java_list(parts))),
    (nodes.ProductExpression, lambda node, parts: parts[0].times(parts[1])),
    (nodes.NegationExpression, lambda node, parts: parts[0].negate()),
    (nodes.DivisionExpression, lambda node, parts: parts[0].dividedBy(parts[1])),
    (nodes.PowExpression, lambda node, parts: parts[0].pow(parts[1])),
    (nodes.UnaryFunctionExpression, _function),
    ((nodes.numeric_expr.MinExpression, nodes.numeric_expr.MaxExpression), _extreme),
    (nodes.Expr_ifExpression, lambda node, parts: parts[0].choose(parts[1], parts[2])),
    (nodes.InequalityExpression, lambda node, parts: _below(parts[0], parts[1], node.strict)),
    (
        nodes.EqualityExpression,
        lambda node, parts: parts[0].atMost(parts[1]).times(parts[1].atMost(parts[0])),
    ),
    (
        nodes.RangedExpression,
        lambda node, parts: _below(parts[0], parts[1], node.strict[0]).times(
            _below(parts[1], parts[2], node.strict[1])
        ),
    ),
]


class PyomoSource:
    """A Pyomo model, which is translated again whenever other parameters are to vary."""

    def __init__(self, model: Any) -> None:
        self._model = model
        self.title = str(model.name)

    def load(self, values: Mapping[str, float | str], changeable: Sequence[str]) -> Any:
        with Translating():
            return Translation(self._model, values, changeable).model

    def parameters(self) -> list[str]:
        return [param.name for param in _mutable(self._model)]
