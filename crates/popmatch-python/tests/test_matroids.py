"""The theory, against searches through every subset."""

import itertools
import random
from fractions import Fraction

import popmatch
import pytest
from popmatch import matroids
from popmatch.matroids import OrderedMatroid

SIZE = 6
SUBSETS = [frozenset(s) for k in range(SIZE + 1) for s in itertools.combinations(range(SIZE), k)]


def drawn(draw):
    def some():
        return draw.sample(range(SIZE), draw.randint(1, 4))

    vectors = [[draw.randint(0, 2) for _ in range(3)] for _ in range(SIZE)]
    graph = matroids.graphic([draw.sample("abcd", 2) for _ in range(SIZE)])
    return draw.choice(
        [
            matroids.uniform(SIZE, draw.randint(1, 4)),
            matroids.partition(SIZE, [([0, 1, 2], 1), ([3, 4, 5], 2)]),
            matroids.laminar(SIZE, [([0, 1], 1), ([0, 1, 2, 3], 2)]),
            matroids.transversal(SIZE, [(some(), 1) for _ in range(3)]),
            matroids.linear(vectors, prime=draw.choice([None, 3])),
            matroids.from_bases(SIZE, graph.bases()),
            matroids.from_oracle(SIZE, graph.is_independent),
            matroids.direct_sum(
                matroids.uniform(2, 1), matroids.named("fano").contract([0]).restrict(range(4))
            ),
            graph.dual(),
            graph.truncate(2),
        ]
    )


@pytest.mark.parametrize("seed", range(30))
def test_two_matroids(seed):
    draw = random.Random(seed)
    a, b = drawn(draw), drawn(draw)
    a.check_axioms()
    common = [s for s in SUBSETS if a.is_independent(s) and b.is_independent(s)]

    largest = matroids.intersection(a, b)
    assert largest.elements in common and largest.weight == max(map(len, common))
    assert a.rank(largest.witness) + b.rank(set(range(SIZE)) - largest.witness) == largest.weight

    weights = [Fraction(draw.randint(-3, 9), 4) for _ in range(SIZE)]
    heaviest = matroids.intersection(a, b, weights)
    assert heaviest.elements in common
    assert heaviest.weight == max(sum(weights[e] for e in s) for s in common)
    own = [sum(heaviest.shares[e] for e in s) for s in SUBSETS if a.is_independent(s)]
    assert sum(heaviest.shares[e] for e in heaviest.elements) == max(own)

    sides = [OrderedMatroid(one, draw.sample(range(SIZE), SIZE)) for one in (a, b)]

    def is_popular(i):
        return all(sum(matroids.vote(side, i, j).total for side in sides) >= 0 for j in common)

    popular = [s for s in common if is_popular(s)]
    found = matroids.maximum_popular(*sides)
    assert found in popular and len(found) == max(map(len, popular))
    assert matroids.kernel(*sides) in popular
    assert [s for s in common if matroids.verify_popular(*sides, s)] == popular


def test_the_families_are_what_they_say():
    assert len(matroids.named("k4").bases()) == 16
    assert len(matroids.named("fano").bases()) == 28
    vectors = [[1, 1, 0], [0, 1, 1], [1, 0, 1]]
    assert [matroids.linear(vectors, prime=prime).rank() for prime in (2, None)] == [2, 3]
    triangle = matroids.graphic(["ab", "bc", "ca", "cd"])
    assert triangle.circuits() == [triangle.circuit({0, 1}, 2)] == [triangle.span({0, 1})]
    assert matroids.transversal(3, [([0, 1], 1), ([1], 1)]).bases() == [{0, 1}]


def test_theorem_one_by_hand():
    found = matroids.exchange(OrderedMatroid(matroids.uniform(4, 2), range(4)), {0, 2}, {1, 3})
    assert (found.maximum, found.minimum, found.maximum_pairs) == (1, 0, [(0, 3), (2, 1)])


def test_a_lexicographic_rival_is_the_best():
    left = OrderedMatroid.of_agents([([0, 1], 1), ([2], 1)])
    right = OrderedMatroid.of_agents([([0, 2], 1), ([1], matroids.uniform(1, 1))])
    assert matroids.verify_lexicographic(left, right, {1, 2})
    assert matroids.verify_lexicographic(left, right, set()) == matroids.Decision(False, {1, 2}, 4)


CALLS = [
    lambda m: m.rank(),
    lambda m: m.bases(),
    lambda m: m.contract([0]).rank(),
    lambda m: m.dual().check_axioms(),
    lambda m: matroids.intersection(m, m),
    lambda m: matroids.intersection(matroids.uniform(4, 2), m, [1, 2, 3, 4]),
    lambda m: matroids.maximum_popular(*[OrderedMatroid(m, range(4))] * 2),
    lambda m: matroids.vote(OrderedMatroid(m, range(4)), {0, 1}, {2, 3}),
    lambda m: matroids.exchange(OrderedMatroid(m, range(4)), {0, 1}, {2, 3}),
    lambda m: matroids.verify_lexicographic(*[OrderedMatroid(m, range(4))] * 2, {2, 3}),
]


@pytest.mark.parametrize("call", CALLS)
def test_an_exception_in_a_callable_arrives_unchanged(call, capfd):
    raised = KeyError("mine")

    def oracle(chosen):
        if len(chosen) > 1:
            raise raised
        return True

    with pytest.raises(KeyError) as caught:
        call(matroids.from_oracle(4, oracle))
    assert caught.value is raised and caught.traceback[-1].name == "oracle"
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize("call", CALLS)
def test_a_callable_that_is_no_matroid_causes_no_panic(call, capfd):
    for seed in range(150):
        draw = random.Random(seed)
        try:
            call(matroids.from_oracle(4, lambda _, draw=draw: draw.random() < 0.7))
        except popmatch.Error as error:
            assert error.cause
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize(
    "call",
    [
        lambda: matroids.uniform(10**30, 1),
        lambda: matroids.uniform(3, 1).rank([2**40]),
        lambda: matroids.uniform(3, 1).is_independent([-1]),
        lambda: matroids.from_bases(10**12, []),
        lambda: matroids.from_bases(4, [[0, 1], [2, 3]]),
        lambda: matroids.laminar(3, [([0, 1], 1), ([1, 2], 1)]),
        lambda: matroids.linear([[1], [1, 2]]),
        lambda: matroids.linear([[1]], prime=4),
        lambda: matroids.linear([{0: 1, 1: 0}]),
        lambda: matroids.intersection(*[matroids.uniform(2, 1)] * 2, {0: 9, 1: 1}),
        lambda: OrderedMatroid(matroids.uniform(2, 1), {1, 0}),
        lambda: matroids.uniform(30, 2).check_axioms(),
        lambda: matroids.from_oracle(3, lambda chosen: len(chosen) != 1).check_axioms(),
        lambda: OrderedMatroid(matroids.uniform(3, 1), [0, 0, 1]),
        lambda: OrderedMatroid.of_agents([([0, 1], matroids.uniform(3, 1))]),
        lambda: matroids.intersection(matroids.uniform(3, 1), matroids.uniform(2, 1)),
        lambda: matroids.intersection(*[matroids.uniform(2, 1)] * 2, [2**62, 1]),
        lambda: matroids.intersection(*[matroids.uniform(2, 1)] * 2, [float("inf"), 1]),
        lambda: list(
            itertools.accumulate(range(999), lambda m, _: m.dual(), initial=matroids.uniform(2, 1))
        ),
    ],
)
def test_bad_input_is_an_input_error(call):
    with pytest.raises(popmatch.InputError):
        call()
