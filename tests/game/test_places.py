import numpy as np
import pytest

from netclear.game.places import Places, measure_travel
from tests.support.rules import graph_of

UNKNOWN = (np.nan, np.nan)


def places_of(positions, edges=(), on_globe=False):
    return Places.of(graph_of(edges, len(positions)), np.array(positions, float), on_globe)


def test_distances_on_the_globe_are_great_circles_in_km():
    places = places_of([(0, 0), (0, 90), (180, 0), (179.5, 0), (-179.5, 0)], on_globe=True)
    expected = [10_007.56, 20_015.11, 111.195]
    assert places.distances([0, 0, 3], [1, 2, 4]) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    "positions", [[UNKNOWN] * 2, [(1, 2), UNKNOWN], [(0, 0)] * 3, [(0, 0), (np.inf, 1)]]
)
def test_there_are_no_places_without_two_that_differ(positions):
    assert places_of(positions) is None


def test_a_node_without_coordinates_is_put_amid_its_nearest_known_neighbours():
    positions = [(0, 0), (4, 2), (20, 7), UNKNOWN, (1, np.nan), UNKNOWN]
    places = places_of(positions, [(0, 3), (3, 1), (4, 3)])
    assert places.points[3:, :2].tolist() == [[2, 1], [2, 1], [8, 3]]
    assert places.estimated.tolist() == [False] * 3 + [True] * 3


def test_an_estimate_on_the_globe_crosses_the_date_line():
    places = places_of([(179, 0), UNKNOWN, (-179, 0)], [(0, 1), (1, 2)], on_globe=True)
    assert places.distances([1, 1], [0, 2]) == pytest.approx([111.195] * 2, rel=1e-5)


def test_travel_begins_at_the_first_placement_or_where_the_searcher_is():
    places = places_of([(0, 0), (1, 0), (4, 0), (10, 0)])
    stays = np.array([0, 3, 2, 1]), np.array([1, 1, 5, 2]), np.array([1, 2, 1, 1])
    assert measure_travel(places, *stays) == (4, 3)
    assert measure_travel(places, *stays, {2: 2, 7: 0}) == (10, 6)
