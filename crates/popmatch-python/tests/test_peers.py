"""Stable matchings equal those of the packages `matching` and `algmatch`, from either side."""

import random

import algmatch
import popmatch
import pytest
from matching.games import HospitalResident, StudentAllocation

SEEDS = range(40)
SIDES = ["left", "right"]


def shuffled(draw, items):
    return draw.sample(list(items), len(items))


def hospitals(seed):
    draw = random.Random(seed)
    places = range(1, draw.randint(3, 7))
    left = {one: draw.sample(places, draw.randint(1, len(places))) for one in range(1, 21)}
    right = {place: shuffled(draw, [a for a in left if place in left[a]]) for place in places}
    return left, right, {place: draw.randint(1, 5) for place in places}


def supervised(seed):
    draw = random.Random(seed)
    supervisors = {project: project % 3 + 1 for project in range(1, 9)}
    left = {one: draw.sample(list(supervisors), draw.randint(4, 8)) for one in range(1, 15)}
    capacities = {project: draw.randint(1, 3) for project in supervisors}
    right, loads = {}, {}
    for owner in (1, 2, 3):
        own = [project for project in supervisors if supervisors[project] == owner]
        right[owner] = shuffled(draw, [one for one in left if set(own) & set(left[one])])
        seats = [capacities[project] for project in own]
        loads[owner] = draw.randint(max(seats), sum(seats))
    return left, right, supervisors, capacities, loads


def pairs_of_matching(solved):
    return sorted((one.name, place.name) for place, members in solved.items() for one in members)


def pairs_of_algmatch(by_applicant):
    return sorted((int(one[1:]), int(place[1:])) for one, place in by_applicant.items() if place)


@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize("seed", SEEDS)
def test_hospitals(seed, side):
    left, right, capacities = hospitals(seed)
    ours = popmatch.Market(left, right, capacities).solve("stable", proposer=side)

    game = HospitalResident.create_from_dictionaries(left, right, capacities)
    theirs = game.solve(optimal={"left": "resident", "right": "hospital"}[side])
    assert ours.pairs == pairs_of_matching(theirs)
    assert ours.by_right == {h.name: [r.name for r in members] for h, members in theirs.items()}

    places = {
        place: {"capacity": capacities[place], "preferences": right[place]} for place in right
    }
    problem = algmatch.HospitalResidentsProblem(
        dictionary={"residents": left, "hospitals": places},
        optimised_side={"left": "residents", "right": "hospitals"}[side],
    )
    assert ours.pairs == pairs_of_algmatch(problem.get_stable_matching()["resident_sided"])


@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize("seed", SEEDS)
def test_supervisors(seed, side):
    left, right, supervisors, capacities, loads = supervised(seed)
    market = popmatch.Market(left, right, capacities, supervisors=supervisors, loads=loads)
    ours = market.solve("stable", proposer=side)

    problem = algmatch.StudentProjectAllocation(
        dictionary={
            "students": left,
            "projects": {
                p: {"capacity": capacities[p], "lecturer": supervisors[p]} for p in supervisors
            },
            "lecturers": {s: {"capacity": loads[s], "preferences": right[s]} for s in right},
        },
        optimised_side={"left": "students", "right": "lecturers"}[side],
    )
    assert ours.pairs == pairs_of_algmatch(problem.get_stable_matching()["student_sided"])

    game = StudentAllocation.create_from_dictionaries(left, right, supervisors, capacities, loads)
    theirs = game.solve(optimal={"left": "student", "right": "supervisor"}[side])
    assert ours.pairs == pairs_of_matching(theirs)
