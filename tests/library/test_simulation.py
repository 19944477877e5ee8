import numpy as np
import pytest

import course_lib as cl


def draw(rng):
    return {"z": rng.standard_normal(), "low": rng.random() < 0.25}


def test_runs_are_independent_draws_from_the_right_law():
    runs = cl.monte_carlo(draw, 4000, rng=0)
    assert runs.shape == (4000, 2) and runs["z"].is_unique
    assert abs(runs["low"].mean() - 0.25) < 4 * np.sqrt(0.25 * 0.75 / 4000)
    assert abs(runs["z"].autocorr()) < 4 / np.sqrt(4000)


def test_a_run_depends_only_on_the_seed_and_its_number():
    runs = cl.monte_carlo(draw, 30, rng=7)
    assert runs.equals(cl.monte_carlo(draw, 30, rng=7, n_jobs=2))
    assert runs.equals(cl.monte_carlo(draw, 30, rng=np.random.default_rng(7)))
    assert runs.head(5).equals(cl.monte_carlo(draw, 5, rng=7))
    assert not runs.equals(cl.monte_carlo(draw, 30, rng=8))


def test_a_generator_moves_on():
    rng = np.random.default_rng(0)
    assert not cl.monte_carlo(draw, 3, rng).equals(cl.monte_carlo(draw, 3, rng))


def test_a_number_gives_one_column():
    runs = cl.monte_carlo(lambda rng: 2 + int(rng.random()), 3)
    assert runs.to_dict("list") == {"value": [2, 2, 2]}


@pytest.mark.parametrize("n_jobs", [1, 2])
def test_an_experiment_that_leaves_its_stream_unused_gets_a_warning(n_jobs):
    outer = np.random.default_rng(0)
    for slip in lambda rng: outer.normal(), lambda _: np.random.default_rng(1).normal():
        with pytest.warns(cl.CourseWarning, match="own stream went unused"):
            cl.monte_carlo(slip, 20, rng=1, n_jobs=n_jobs)


def test_an_experiment_may_spawn_streams_from_its_own():
    runs = cl.monte_carlo(lambda rng: rng.spawn(1)[0].normal(), 20, rng=1)
    assert runs["value"].is_unique


def test_failed_runs_are_counted_and_kept():
    results = iter([1.0, np.nan, np.inf, 2.0])
    with pytest.warns(cl.CourseWarning, match="2 of 4 runs"):
        assert len(cl.monte_carlo(lambda rng: rng.random() + next(results), 4)) == 4


def test_an_exception_names_its_run():
    divisors = iter([1, 1, 0])
    with pytest.raises(ZeroDivisionError, match="run 2"):
        cl.monte_carlo(lambda rng: 1 / next(divisors), 3)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((draw, 0), "reps must be"),
        ((draw, 2.5), "reps must be"),
        ((draw, 3, "seed"), "rng must be"),
        ((draw, 3, 0, 0), "n_jobs must be"),
        ((3, draw), "must be a function"),
        ((lambda rng: None, 3), "is None"),
        ((lambda rng: {rng.random(): 1}, 3), "same names"),
    ],
)
def test_bad_input_is_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        cl.monte_carlo(*arguments)
