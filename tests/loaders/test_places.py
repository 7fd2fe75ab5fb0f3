import io

import networkx as nx
import pytest

from netclear_loaders import from_object, read_network

MODEL = "[JUNCTIONS]\na\nb\n[PIPES]\np a b\n[COORDINATES]\na 8.5 47.4\nb 8.6 47.3\n[BACKDROP]\n"


def placed(*attributes):
    graph = nx.DiGraph([(0, 1)])
    nx.set_node_attributes(graph, dict(enumerate(attributes)))
    return from_object(graph)


def test_longitude_is_x_and_prevails_over_a_drawing():
    network = placed({"lat": 47, "lon": 8, "x": 1, "y": 2}, {"lat": 48, "lon": 9, "x": 3, "y": 4})
    assert network.on_globe
    assert network.positions.tolist() == [[8, 47], [9, 48]]


def test_small_numbers_alone_are_not_the_globe():
    assert not placed({"x": 8, "y": 47}, {"x": 9, "y": 48}).on_globe


def test_degrees_that_cannot_be_are_a_flat_map():
    network = placed({"lat": 4700, "lon": 8}, {"lat": 4800, "lon": 9})
    assert not network.on_globe
    assert "do not fit the globe" in network.report.notes[-1]


@pytest.mark.parametrize(("units", "on_globe"), [("Degrees", True), ("Meters", False)])
def test_a_water_model_names_its_units(units, on_globe):
    network = read_network(io.BytesIO(f"{MODEL}UNITS {units}\n".encode()))
    assert network.on_globe == on_globe
    assert network.positions.tolist() == [[8.5, 47.4], [8.6, 47.3]]


def test_osmnx_names_its_reference_system():
    graph = nx.DiGraph([(0, 1)], crs="epsg:4326")
    nx.set_node_attributes(graph, {0: {"x": 8, "y": 47}, 1: {"x": 9, "y": 48}})
    file = io.BytesIO("\n".join(nx.generate_graphml(graph)).encode())
    assert from_object(graph).on_globe
    assert read_network(file).on_globe
