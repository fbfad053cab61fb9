"""Checks enclosures, or evaluates the slack of a certificate, with mpmath. Reads a job on stdin and prints JSON.

It shares nothing with the library: formulas are read by Python's own parser, and integrated by quadrature.
"""
import ast
import json
import operator
import sys

from mpmath import mp, mpf

mp.dps = 30
OPERATORS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv}


def enclosure_faults(rows):
    """Each row is an operation, its arguments, and the interval claimed. Doubles come as text, and are read exactly."""
    exact = {
        "exp": lambda x: mp.exp(float(x)),
        "add": lambda x, y: mp.fadd(float(x), float(y), exact=True),
        "multiply": lambda x, y: mp.fmul(float(x), float(y), exact=True),
        "ratio": lambda n, d: mpf(n) / mpf(d),
    }
    # e^x is so close to 1 for a tiny x that it takes more digits to tell the two apart.
    with mp.workdps(400):
        return [row for row in rows if not float(row["lo"]) <= exact[row["operation"]](*row["arguments"]) <= float(row["hi"])]


def evaluate(text, names, breaks=()):
    """A formula's value. An integral is cut at `breaks`, where its integrand may have a kink."""
    text = text.replace("&&", "and")

    def at(node, names):
        if isinstance(node, ast.Constant):
            return mpf(ast.get_source_segment(text, node))
        if isinstance(node, ast.Name):
            value = names[node.id]
            return evaluate(value, names, breaks) if isinstance(value, str) else value
        if isinstance(node, ast.UnaryOp):
            return -at(node.operand, names)
        if isinstance(node, ast.BinOp):
            return OPERATORS[type(node.op)](at(node.left, names), at(node.right, names))
        if isinstance(node, ast.BoolOp):
            return min(at(value, names) for value in node.values)
        if isinstance(node, ast.Compare):
            excess = at(node.left, names) - at(node.comparators[0], names)
            return {ast.GtE: excess, ast.LtE: -excess, ast.Eq: -abs(excess)}[type(node.ops[0])]
        if node.func.id != "integral":
            return names[node.func.id](*(at(argument, names) for argument in node.args))
        body, variable, low, high = node.args
        low, high = at(low, names), at(high, names)
        cuts = [low, *sorted(x for x in set(breaks) if low < x < high), high]
        return mp.quad(lambda t: at(body, {**names, variable.id: t}), cuts, method="gauss-legendre")

    return at(ast.parse(text, mode="eval").body, {"e": mp.e, "exp": mp.exp, "max": max, "min": min, **names})


def slack(certificate, point):
    """The least slack among the cases that apply at the point, for a piecewise linear f. Outside the domain, 1."""
    inequality = certificate["inequality"]
    knots, values = ([evaluate(text, {}) for text in certificate["f"][key]] for key in ("knots", "values"))

    def f(x):
        i = next((i for i, knot in enumerate(knots) if x < knot), None)
        if i is None:
            return values[-1]
        return values[i - 1] + (values[i] - values[i - 1]) * (x - knots[i - 1]) / (knots[i] - knots[i - 1])

    x = {name: mpf(value) for name, value in point.items()}
    names = {**x, **inequality.get("definitions", {}), "f": f, "gamma": evaluate(certificate["gamma"], {})}
    if evaluate(inequality.get("where", "0"), names) < -1e-15:
        return 1
    breaks = knots + list(x.values()) + [a - b for a in x.values() for b in x.values()]
    cases = [case for case in inequality["cases"] if evaluate(case.get("when", "0"), names) >= 0]
    return min(evaluate(case["holds"], names, breaks) for case in cases)


job = json.load(sys.stdin)
if "enclosures" in job:
    print(json.dumps(enclosure_faults(job["enclosures"])))
else:
    print(json.dumps([float(slack(job["certificate"], point)) for point in job["points"]]))
