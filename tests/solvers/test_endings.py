from fibrespan.solvers.endings import Collapse, End, Stagnation
from fibrespan.solvers.stepper import Watch


def endings(*loads):
    """After steps that each add a tenth to the displacement."""
    collapse, found = Collapse(Watch(limits=[])), []
    for step, load in enumerate(loads):
        collapse.note(load, travelled := 1.1**step)
        found.append(collapse.ending(load, travelled, travelled, ratios=[]))
    return found


def test_a_level_load_is_a_mechanism():
    assert endings(1, 2, 2, 2)[-1] is End.PLATEAU


def test_a_load_that_recurs_once_is_no_mechanism():
    assert not any(endings(1, 2, 2, 3, 3, 4))


def test_motion_under_no_load_is_a_mechanism():
    assert endings(1e-20, -1e-22, 3e-21)[-1] is End.PLATEAU


def test_a_path_stalls_only_while_it_gains_next_to_nothing():
    stagnation = Stagnation(allowed=100, iterations=0, length=5)
    course = (50, 6), (140, 6.2), (230, 6.21), (250, 6.22)
    assert [stagnation.has_stalled(*point) for point in course] == [False, False, False, True]
