"""Power-series roots in closed form (Theorem 2.28), and factor-lifts made of them (Lemma 3.5)."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ..._algebra.fields import Element, Field
from ..._runtime.control import checkpoint
from ..._runtime.lazy import lazy
from . import list_arithmetic
from .evaluation import Point, Ray
from .gates import Centre, Constant, Lazy, Node, Variable, add, multiply, polynomial_in
from .lazy_nodes import Coefficient, Truncation
from .rings import Residues, Scalars, Value, improved_inverse, newton_steps

#: The auxiliary variables of the closed forms.
Y, Z, W = 0, 1, 2


class Roots:
    """The power-series roots of F = sum(coefficients[i] * Y^i) above the roots of `modulus`.

    F is monic and Hensel-ready at the centre, where the modulus divides it exactly `multiplicity`
    times. The roots are wanted up to total `degree`, which is at least 1.
    """

    def __init__(
        self,
        field: Field,
        coefficients: Sequence[Node],
        centre: Centre,
        modulus: Sequence[Element],
        multiplicity: int,
        degree: int,
    ) -> None:
        self.field, self.coefficients, self.centre = field, coefficients, centre
        self.modulus, self.multiplicity, self.degree = modulus, multiplicity, degree
        self._power_sums: dict[int, PowerSum] = {}

    def power_sum(self, power: int) -> PowerSum:
        """The sum of this power of the roots."""
        return self._power_sums.setdefault(power, PowerSum(self, power))

    @lazy
    def image(self) -> list[Element]:
        """F at the centre."""
        return list(map(Point(Scalars(self.field), self.centre).value, self.coefficients))

    @lazy
    def scale(self) -> list[Element]:
        """A polynomial in Z that equals e! / (the e-th derivative of the image) at each root."""
        derivative = list_arithmetic.divided_derivative(self.image, self.multiplicity)
        return list_arithmetic.inverse_modulo(self.field, derivative, self.modulus)

    @lazy
    def closed_form(self) -> Node:
        """The paper's R_e(Z), with `scale` for its denominator, so that it is a polynomial.

        With c = scale and F at Y + Z, it is Z plus the sum over m of the coefficient of
        Y^(em + e - 2) in c * F'/e * (Y^e - c*F)^m. Terms from m = 2 * degree on start beyond
        the degree wanted. Powers of Y line the rest up, so that one coefficient gives their sum.
        """
        field, e, last = self.field, self.multiplicity, 2 * self.degree - 1
        y = Variable(Y)
        z = Variable(Z) if len(self.modulus) > 2 else Constant(-self.modulus[0])
        shifted = add(field, [y, z])
        scale = polynomial_in(field, map(Constant, self.scale), z)
        slopes = [multiply(field, [(c, 1)], i) for i, c in enumerate(self.coefficients)][1:]
        f, slope = (polynomial_in(field, cs, shifted) for cs in (self.coefficients, slopes))
        rest = add(field, [multiply(field, [(y, e)]), multiply(field, [(scale, 1), (f, 1)], -1)])
        terms = (multiply(field, [(rest, m), (y, e * (last - m))]) for m in range(last + 1))
        body = multiply(field, [(scale, 1), (slope, 1), (add(field, terms), 1)], 1 / field(e))
        return add(field, [z, Coefficient(field, body, Y, e * last + e - 2)])

    def by_newton(self, ray: Ray) -> Value:
        """The root on a ray from the centre, as a residue over its series.

        It is a simple root of the (e - 1)-th derivative of F, so Newton's iteration finds it.
        """
        ring, order = Residues(ray.ring, self.modulus), self.multiplicity - 1
        values = [ring.from_coefficients([ray.value(c)]) for c in self.coefficients]

        def derivative(order: int, at: Value) -> Value:
            result = ring.integer(0)
            for i in reversed(range(order, len(values))):
                term = ring.multiply(values[i], ring.integer(math.perm(i, order)))
                result = ring.add(ring.multiply(result, at), term)
            return result

        root = ring.root
        inverse = ring.from_polynomial([c / math.factorial(order + 1) for c in self.scale])
        for step in range(newton_steps(ray.ring.length)):
            if step:
                inverse = improved_inverse(ring, derivative(order + 1, root), inverse)
            root = ring.subtract(root, ring.multiply(derivative(order, root), inverse))
        return root


class PowerSum(Lazy):
    """The sum of R_e(z)^power over the roots z of the modulus.

    Summing over the roots is linear in the coefficients of Z, and takes Z^r to an element of the
    base field. So the circuit never holds a root.
    """

    bound = Z

    def __init__(self, roots: Roots, power: int) -> None:
        self.field, self.roots, self.power = roots.field, roots, power

    @property
    def operands(self) -> Sequence[Node]:
        return self.roots.coefficients

    @lazy
    def template(self) -> Node:
        return multiply(self.field, [(self.roots.closed_form, self.power)])

    def moments(self) -> list[Element]:
        return list_arithmetic.power_sums(self.field, self.roots.modulus, self.copies)

    def evaluate(self, point: Point) -> Value:
        roots, ring = self.roots, Residues(point.ring, self.roots.modulus)
        if (
            isinstance(point, Ray)
            and point.starts_at(roots.centre)
            and point.ring.length <= roots.degree + 1
        ):
            # Here the closed form equals the root, and iteration gets it far more cheaply.
            if roots not in point.roots:
                point.roots[roots] = roots.by_newton(point)
            return ring.trace(ring.power(point.roots[roots], self.power))
        return ring.trace(Point(ring, point.extended(ring, {Z: ring.root})).value(self.template))


class Symmetric(Lazy):
    """The coefficient of W^a in the product of 1 - W * root, from the first a power sums.

    That product is exp(-sum(P_r * W^r / r)), and the series of the exponential has constant
    depth. Newton's recurrence has not, but gives the same value more cheaply.
    """

    bound = W

    def __init__(self, field: Field, sums: Sequence[Node]) -> None:
        self.field, self.sums, self.power = field, sums, len(sums)

    @property
    def operands(self) -> Sequence[Node]:
        return self.sums

    @lazy
    def template(self) -> Node:
        field, a = self.field, self.power
        logarithm = [
            multiply(field, [(power_sum, 1), (Variable(W), r)], -1 / field(r))
            for r, power_sum in enumerate(self.sums, 1)
        ]
        # In the m-th power, terms beyond W^(a - m + 1) cannot contribute.
        powers = (
            multiply(field, [(add(field, logarithm[: a - m + 1]), m)], 1 / field(math.factorial(m)))
            for m in range(1, a + 1)
        )
        return add(field, powers)

    def moments(self) -> list[Element]:
        return [self.field.zero] * self.power + [self.field.one]

    def evaluate(self, point: Point) -> Value:
        ring, sums = point.ring, list(map(point.value, self.sums))
        earlier = [ring.integer(1)]
        for a in range(1, self.power + 1):
            checkpoint()
            total = ring.total(map(ring.multiply, sums, reversed(earlier)))
            earlier.append(ring.multiply(total, ring.constant(-1 / self.field(a))))
        return earlier[-1]


def factor_lift(chosen: Sequence[tuple[Roots, int]]) -> list[Node]:
    """The coefficients, constant first, of the truncated product of Y - root.

    Each group of roots of one polynomial is taken the given number of times.
    """
    first = chosen[0][0]
    field, degree = first.field, sum(times * (len(r.modulus) - 1) for r, times in chosen)
    sums = [
        add(field, (multiply(field, [(roots.power_sum(r), 1)], times) for roots, times in chosen))
        for r in range(1, degree + 1)
    ]
    bodies: list[Node] = [Symmetric(field, sums[:a]) for a in range(degree, 1, -1)]
    bodies.append(multiply(field, [(sums[0], 1)], -1))
    lower = [Truncation(field, body, first.centre, first.degree) for body in bodies]
    return [*lower, Constant(field.one)]
