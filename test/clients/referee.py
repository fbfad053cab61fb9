"""A second proof of the inequality behind Balance's ratio: python referee.py CERTIFICATE

It reads only the knots and values of f, and proves the five rows of notebook 9 at
GAMMA for all real parameters, or exits with 1. The rows are written out by hand here,
so it shares no parser, algebra or arithmetic with the project's verifier.

The method is bisection with the mean value theorem, in Arb's ball arithmetic: on a box,
g >= g(centre) - sum of |dg/dx_i| * radius_i. That holds for every Lipschitz g, so the
kinks of f need no care beyond a ball that holds each slope that occurs in the box.
"""
import json
import sys
from bisect import bisect_right
from fractions import Fraction as Q
from itertools import accumulate, pairwise

from flint import arb, ctx, fmpq

ctx.prec = 100
GAMMA, END, C = Q("0.58025"), Q("0.8"), Q("0.55")  # K(x) = 1 - C x up to END
FAR = Q(20)


def ball(q):
    return arb(fmpq(q.numerator, q.denominator)) if isinstance(q, Q) else q


def span(low, high):
    return ball(low).union(ball(high))


def demand(holds, what):
    """A comparison of balls is true only if it is true of all their members."""
    if not holds:
        sys.exit(f"NOT PROVED: {what}")


gamma, c, one = ball(GAMMA), ball(C), arb(1)
TAIL = 1 - (-one).exp()

with open(sys.argv[1], encoding="utf-8") as file:
    stored = json.load(file)["f"]
knots = [Q(text) for text in stored["knots"]]
exact = [TAIL if text.replace(" ", "") == "1-1/e" else Q(text) for text in stored["values"]]
pieces = range(len(knots) - 1)

# The shape of f, and row 5. Fractions decide equalities, and balls take over where e comes in.
demand(knots[0] == 0 and knots[-1] == END, "the knots run from 0 to 0.8")
demand(all(x < y for x, y in pairwise(knots)), "the knots increase")
demand(len(exact) == len(knots) and exact[-1] is TAIL, "f ends at 1 - 1/e")


def less(x, y):
    if x is y:
        return Q(0)
    return x - y if isinstance(x, Q) and isinstance(y, Q) else ball(x) - ball(y)


def slope_of(i):
    rise, run = less(exact[i + 1], exact[i]), knots[i + 1] - knots[i]
    return rise / run if isinstance(rise, Q) else rise / ball(run)


slopes = [slope_of(i) for i in pieces]
demand(exact[0] >= 0, "f is not negative")
demand(all(less(s, t) >= 0 for s, t in pairwise(slopes + [Q(0)])), "f rises and is concave")
for i in pieces:
    # Row 5 says f' <= f - C x. That is linear on a piece, so the piece's two ends decide.
    for j in (i, i + 1):
        demand(less(less(exact[j], C * knots[j]), slopes[i]) >= 0, f"row 5 at {knots[j]}")

starts = [ball(x) for x in knots]
values = [ball(y) for y in exact]
slopes = [ball(s) for s in slopes] + [arb(0)]  # The last piece is the tail.


def parts(i, x):
    """f(x), and the integrals of f and of exp(-t) f(t) from knot i to x, for x in piece i."""
    y, s, x0 = values[i], slopes[i], starts[i]
    at = y + s * (x - x0)
    return at, (y + at) * (x - x0) / 2, (y + s) * (-x0).exp() - (at + s) * (-x).exp()


areas, earned = (
    list(accumulate((parts(i, starts[i + 1])[k] for i in pieces), initial=arb(0))) for k in (1, 2)
)
known = {}


def read(x):
    """f(x), the integral of f up to x, and F(x), at a fraction x >= 0."""
    if x not in known:
        i = bisect_right(knots, x) - 1
        at, area, gain = parts(i, ball(x))
        known[x] = at, areas[i] + area, earned[i] + gain
    return known[x]


def f_over(side):
    return read(side[0])[0].union(read(side[1])[0])  # f is monotone.


def lead(x):
    return x - 1 + (-x).exp()


def k_area(x):
    return x - c * x * x / 2


def k_lead_area(x):
    """An antiderivative of K(x) lead(x)."""
    return -x + (1 + c) * x * x / 2 - c * x**3 / 3 + (c * x + c - 1) * (-x).exp()


def charge(z, a):
    """An antiderivative in z of K(z) lead(min(z, a))."""
    m = ball(min(z, a))
    return k_lead_area(m) + lead(ball(a)) * (k_area(ball(z)) - k_area(m))


def near(row, box, centre):
    """Row 1 or 2 in (a, l, t), where l = a + b: the slack at the centre, and the gradient on the box."""
    a, l, t = centre
    (f_l, area_l, _), b = read(l), ball(l - a)
    base = read(a)[2] + (-ball(a)).exp() - (-ball(l)).exp()
    loss = charge(l, a) - charge(t, a) - f_l * ball(l - t) + area_l - read(t)[1]
    slack = base - loss + ((1 - b) * (1 - f_l) - gamma if row == 1 else -gamma * b)

    A, L, T = (span(*side) for side in box)
    f_A, f_L, f_T = map(f_over, box)
    slope = slopes[bisect_right(knots, l) - 1]  # Each box lies within one piece in l.
    by_a = (-A).exp() * (f_A - 1) - (1 - (-A).exp()) * (k_area(L.max(A)) - k_area(T.max(A)))
    by_l = (-L).exp() - (1 - c * L) * lead(L.min(A)) + slope * (L - T)
    by_t = (1 - c * T) * lead(T.min(A)) - f_L + f_T
    if row == 1:
        return slack, (by_a + 1 - f_L, by_l - (1 - f_L) - (1 - L + A) * slope, by_t)
    return slack, (by_a + gamma, by_l - gamma, by_t)


def price(row, a):
    """What a unit of exposed mass earns in row 3 or 4, and its derivative."""
    z = (-a).exp()
    if row == 3:
        return (2 - a - z) / one.exp(), (z - 1) / one.exp()
    return z * (1.5 - z) / (one / 2).exp(), z * (2 * z - 1.5) / (one / 2).exp()


def far(row, box, centre):
    """Row 3 or 4 in (a, b): the slack at the centre, and the gradient on the box."""
    a, b = map(ball, centre)
    slack = read(centre[0])[2] + (-a).exp() * (1 - (-b).exp()) + (1 - b) * price(row, a)[0] - gamma
    A, B = (span(*side) for side in box)
    y, dy = price(row, A)
    by_a = (-A).exp() * (f_over(box[0]) - 1 + (-B).exp()) + (1 - B) * dy
    return slack, (by_a, (-A - B).exp() - y)


def prove(row, boxes):
    """Bisects until each box is proved, or misses the row's domain. Returns the number of boxes."""
    if row <= 2:
        bound, outside = near, lambda a, l, t: a[0] > l[1] or t[0] > l[1]
    else:
        bound, outside = far, lambda a, b: a[1] + b[1] < END
    count = 0
    while boxes:
        box = boxes.pop()
        if outside(*box):
            continue
        count += 1
        centre = [(low + high) / 2 for low, high in box]
        slack, gradient = bound(row, box, centre)
        errors = [d.abs_upper() * ball((high - low) / 2) for d, (low, high) in zip(gradient, box)]
        if slack - sum(errors) >= 0:
            continue
        refuted = slack < 0 and not outside(*((x, x) for x in centre))
        if refuted or sum(errors) < 1e-12:
            demand(False, f"row {row} at {[float(x) for x in centre]}: the slack is {slack.str(3)}")
        i = max(range(len(box)), key=lambda i: float(errors[i]))
        for half in ((box[i][0], centre[i]), (centre[i], box[i][1])):
            boxes.append(box[:i] + (half,) + box[i + 1 :])
    return count


# Row 2 vanishes at the origin, so up to l = 1/2 it is proved by hand. There
# base >= exp(-l) (f(0) a + b), and loss <= l lead(a) <= l a^2 / 2 <= a / 8.
demand((-one / 2).exp() >= gamma and (-one / 2).exp() * values[0] >= one / 8, "row 2 up to 1/2")
# Beyond FAR, row 4 has F(a) >= F(FAR), and its other terms are not negative.
demand(read(FAR)[2] >= gamma, "row 4 as a grows")

slabs = [((Q(0), y), (x, y), (Q(0), y)) for x, y in pairwise(knots)]
boxes = (
    prove(4, [((Q("0.4"), FAR), (Q(0), Q(1)))])
    + prove(3, [((Q(0), Q("0.4")), (Q(0), Q(1)))])
    + prove(2, [slab for slab in slabs if slab[1][1] > Q(1, 2)])
    + prove(1, slabs)
)
print(f"PROVED: all five rows hold at gamma = {float(GAMMA)}, on {boxes} boxes")
