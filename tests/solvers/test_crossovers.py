import numpy as np

from railplanner.solvers.paper.crossovers import pmx, rox, tpx


def genes(*values):
    return np.array(values, np.int16)


def test_tpx_exchanges_the_months_between_its_points_both_included():
    first, second = genes([0, 1], [0, 1], [0, 1], [0, 1]), genes([1, 0], [1, 0], [1, 0], [1, 0])
    x, y = np.empty_like(first), np.empty_like(first)
    tpx(first, second, 2, 1, x, y)  # the points may come in either order
    assert x.tolist() == [[0, 1], [1, 0], [1, 0], [0, 1]]
    assert y.tolist() == [[1, 0], [0, 1], [0, 1], [1, 0]]


def test_rox_keeps_the_chosen_jobs_and_deals_the_rest_in_the_other_parents_order():
    # Vehicles 0 and 3 keep jobs 0 and 1. In y the others come as 4, 2, 3, for vehicles 1, 2 and 4.
    child, keep = genes(0, 0, 0, 0, 0), np.array([True, False, False, True, False])
    rox(genes(0, 3, 4, 1, 2), genes(1, 4, 0, 2, 3), keep, child, np.zeros(5, np.int64))
    assert child.tolist() == [0, 4, 2, 1, 3]


def test_pmx_takes_a_segment_and_follows_the_mapping_outside_it():
    # The segment maps 5 to 2, 2 to 3 and 0 to 4. So x's 0 becomes 4, and its 5 becomes 2, then 3.
    child = genes(0, 0, 0, 0, 0, 0)
    pmx(genes(0, 1, 2, 3, 4, 5), genes(3, 4, 5, 2, 0, 1), 2, 4, child, np.zeros(6, np.int64))
    assert child.tolist() == [4, 1, 5, 2, 0, 3]
