"""Plug-ins that misbehave in ways other than a wrong number."""

import os
import time

import unseat


def correct(instance):
    print("chatter that must not reach standard output")
    return unseat.solve(instance, time_limit=1).k_star


def raises(instance):
    return correct(instance) // (instance.x % 2)


def dies(instance):
    return os._exit(3) if instance.m == 3 else correct(instance)


def hangs(instance):
    while instance.m == 3:
        time.sleep(1)
    return correct(instance)


def declines(instance):
    raise NotImplementedError


def says_text(instance):
    return "2"


def boasts(instance):
    return {"lower": instance.max_level, "ballots": [{"count": instance.m, "top": []}]}


def forgets_a_voter(instance):
    return {"ballots": [list(range(instance.x))] * (instance.m - 1)}


def honest_heuristic(instance):
    return {
        "ballots": [{"count": instance.m, "top": instance.standings()[::-1]}] * (instance.m > 0)
    }


def bad_cutoffs(instance):
    return correct(instance)


bad_cutoffs.cutoffs = lambda instance: [
    (row.level, row.b_min, row.b_max + 1) for row in unseat.envelope(instance)
]


def hog(instance):
    hoard = []
    while instance.m == 3 and len(hoard) < 100:
        hoard.append(b"x" * 10_000_000)
        time.sleep(0.02)
    return correct(instance)


def low(instance):
    return 1


def high(instance):
    return 2


def die_once(marker):
    if not marker.exists():
        marker.touch()
        os._exit(9)
    return marker.name
