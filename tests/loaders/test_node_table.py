"""--nodes"""

import gzip
import io

import numpy as np
import openpyxl
import pandas as pd
import pytest

from netclear_loaders import InputError, ReadOptions, from_object
from tests.support.networks import advised, notes, read, refusal

EDGES = "source,target,date\na,b,2005-08-02\nb,c,2005-08-03\n"
PLACES = [[8.5, 47.25], [9, 47], [-10, 48]]
TABLE = "id,lon,lat,label,priority\na,8.5,47.25,Mill,no\nb,9,47,,yes\nc,-10,48,Ward,\n"


def stream(table):
    return io.BytesIO(table.encode() if isinstance(table, str) else table)


def joined(table, edges=EDGES, **options):
    return read(edges, nodes=stream(table), **options)


def _workbook():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for line in EDGES.split():
        book.active.append(line.split(","))
    sheet = book.create_sheet("Sites")
    for row in [["Our sites"], [], *(line.split(",") for line in TABLE.split())]:
        sheet.append(row)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    "table",
    [
        TABLE,
        gzip.compress(TABLE.encode("utf-16")),
        _workbook(),
        pd.read_csv(io.StringIO(TABLE)).to_parquet(),
        "Sites\n\nPrio;Latitude (deg);Longitude (deg);Name;Node ID\n"
        ";47,25;8,5;Mill;a\nx;47;9;;b\n0;48;-10;Ward;c\n",
        ",site,x,y,mill_lat,mill_lng,name,is_priority\n"
        "0,a,1,1,47°15'N,8.5 E,Mill,FALSE\n1,b,2,2,47,9,,TRUE\n2,c,3,3,48°,10W,Ward,FALSE\n",
    ],
    ids=range(6),
)
def test_columns_are_found_by_name_in_any_table(table):
    network = joined(table)
    assert network.positions.tolist() == PLACES
    assert network.on_globe
    assert network.labels.tolist() == ["Mill", "b", "Ward"]
    assert network.priority.tolist() == [False, True, False]


@pytest.mark.parametrize(
    "table",
    [
        [(name, *place) for name, place in zip("abc", PLACES, strict=True)],
        dict(zip("abc", np.array(PLACES), strict=True)),
        {name: {"x": x, "y": y} for name, (x, y) in zip("abc", PLACES, strict=True)},
        pd.DataFrame(PLACES, index=list("abc"), columns=["X_COORD", "Y_COORD"]),
    ],
    ids=["tuples", "pos", "attributes", "frame"],
)
def test_python_objects_are_tables_too(table):
    network = from_object(from_object(["ab", "bc"]), ReadOptions(nodes=table))
    assert network.positions.tolist() == PLACES
    assert not network.on_globe


@pytest.mark.parametrize("x", ["5704554,25", "5.704.554,25", "5,704,554.25", "5 704 554,25"])
def test_digits_may_be_grouped(x):
    assert joined(f"id;x;y\na;{x};1\nb;2;3\n").positions[0, 0] == 5704554.25


@pytest.mark.parametrize("header", ["", "code,p,q\n"])
def test_unknown_columns_are_asked_about_and_each_answer_works(header):
    table = header + "a,8.5,47.25\nb,9,47\nc,-10,48\n"
    answers = [joined(table, **each) for each in advised(refusal(EDGES, nodes=stream(table)))]
    assert [(each.on_globe, each.positions[0].tolist()) for each in answers] == [
        (False, [8.5, 47.25]),
        (True, [8.5, 47.25]),
        (True, [47.25, 8.5]),
    ]


def test_two_columns_that_could_hold_the_ids_are_asked_about():
    table, edges = "id,node,x,y\n1,2,5,5\n2,3,6,6\n3,1,7,7\n", "1,2\n2,3\n"
    answers = advised(refusal(edges, nodes=stream(table)))
    assert [joined(table, edges, **each).positions[0, 0] for each in answers] == [5, 7]


@pytest.mark.parametrize(
    ("table", "columns"),
    [
        ("# id x y\na 5 6\nb  7 8\n", None),
        ("Name:,Our sites\nid,x,y\na,5,6\nb,7,8\n", None),
        ("a,5,6,Station\nb,7,8,Name\n", "x=2,y=3"),
    ],
)
def test_the_header_is_told_from_titles_and_rows(table, columns):
    assert joined(table, node_columns=columns).positions[:2].tolist() == [[5, 6], [7, 8]]


def test_a_label_makes_no_header_of_its_row():
    network = joined("a,Mill\nb,North\nc,Station\n", node_columns="label=2")
    assert network.labels.tolist() == ["Mill", "North", "Station"]


def test_names_are_the_ids_if_the_edges_use_them():
    assert joined("id,name,x,y\n1,a,5,6\n2,b,7,8\n").positions[1].tolist() == [7, 8]


def test_a_column_can_be_left_out():
    assert joined(TABLE.replace("yes", "high"), node_columns="priority=").priority is None


def test_rows_and_nodes_without_a_match_are_reported():
    network = joined("id,x,y,priority\na,1,2,\nb,,,\nB2,3,4,yes\n")
    assert np.isnan(network.positions[1:]).all()
    for remark in ("1 row of that table: 'B2'", "no row for 1 node: 'c'", "unplaced: 'b'"):
        assert remark in notes(network)
    assert network.report.doubts == ("Marked as a priority, but no node's id: 'B2'.",)


def test_nodes_that_a_window_left_out_are_no_strangers():
    network = joined(TABLE.replace("no\n", "yes\n"), since="2005-08-03")
    assert network.positions.tolist() == PLACES[1:]
    assert "No node matches" not in notes(network)
    assert "in no kept contact: 'a'" in notes(network)


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("id,x,y\nk,1,2\n", "none of its ids is a node's. It has 'k', and the network 'a'"),
        ("id,x,y\na,1,2\nb,east,2\n", "line 3: 'east' is no coordinate"),
        ("id,x,y\na,1,2\nb,1,\n", "line 3: it has only one of two"),
        ("id,x,y\na,1,2\nb,1,5,2,5\n", "line 3: it has 5 values"),
        ("id,x,y\na,1,2\na,1,3\n", "line 3: 'a' has other values in line 2"),
        ("id,x,height\na,1,2\n", "'x' holds only one of two coordinates"),
        ("id,lat,lon\na,-122.3,47.6\n", "line 2: there is no longitude 47.6 and latitude -122.3"),
        ("id,priority\na,2\n", "line 2: '2' is no priority"),
        ("id,x,y\n", "it lists no nodes"),
    ],
)
def test_a_bad_table_is_refused_by_cause(table, cause):
    assert refusal(EDGES, nodes=stream(table)).startswith("The table of nodes: ")
    assert cause in refusal(EDGES, nodes=stream(table))


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"sites\.csv: No such file"):
        read(EDGES, nodes=tmp_path / "sites.csv")
