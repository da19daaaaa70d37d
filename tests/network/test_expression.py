import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

from thermocorr.errors import InputError
from thermocorr.network.expression import Expression
from thermocorr.network.slots import SlotProgram

from support.networks import central_differences

VALUES = {"a": 2.0, "b": 3.0, "lambda": 0.5, "GL(1,2)": 7.0}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1e-8", 1e-8),
        ("4.D-04", 4e-4),
        ("a + b * 4 - 1", 13),
        ("a - b - 1", -2),
        ("a / b / 2", 1 / 3),
        ("-a^2", -4),
        ("a ** b ** 2", 512),
        ("2 ^ -a", 0.25),
        ("(a + b) * lambda * a", 5),
        ("GL(1,2)", 7),
        ("sqrt(a) * exp(b) + log(b) - sin(a) / cos(b * pi)", 2**0.5 * math.e**3 + math.log(3) + math.sin(2)),
    ],
)
def test_value_and_compiled_derivatives(text, expected):
    expression = Expression.parse(text, VALUES)
    assert expression.evaluate(VALUES) == pytest.approx(expected)
    program, point = SlotProgram([expression], ["a", "b"], VALUES), np.array([2.0, 3.0])
    slots, slopes = program.linearise_sparse(point)
    assert slots[0] == pytest.approx(expected)
    differences = central_differences(lambda values: program.evaluate(values[None])[0], point, 1e-6)
    assert_allclose(slopes.toarray() * point, differences, rtol=1e-7, atol=1e-8)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2 * lamda", "did you mean 'lambda'"),
        ("open('file')", "unknown function 'open'"),
        ("a.real", "unexpected '.'"),
        ("a +", "ends where"),
        ("(a", "not closed"),
        ("1,5", "decimals with a point"),
        ("2 a", "unexpected 'a'"),
        ("(" * 1000 + "1", "limit of 50"),
    ],
)
def test_what_is_not_arithmetic_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        Expression.parse(text, VALUES)


@pytest.mark.parametrize("text", ["1 / (a - 2)", "sqrt(-a)", "9^9^9", "(-a)^0.5"])
def test_undefined_arithmetic_has_no_value(text):
    assert math.isnan(Expression.parse(text, VALUES).evaluate(VALUES))
