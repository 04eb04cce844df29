import random

import networkx as nx
import pytest


@pytest.mark.parametrize(
    "text",
    [
        "a b\nb c",
        "a,b\nb,c\n,\n",
        " a ; b ;1,5\nb;c;2,5",
        "a\tb\nb c",
        "sep=|\na|b\nb|c",
        "a b 1,5\nb c 2",
        "a b {}\nb c {'weight': 1, 'k': 2}",
        "a -- b;\nb -> c;",
        "(a, b)\n(b, c)",
        "% x\na b # y, z\n// w\nb c",
        '"a","b"\n"b" , "c"',
        "a\nb\nc\na b\nb c",
        "sep=;\na;b\nb;c",
        ",a,,b\n,b,,c",
        "My graph;;\n\nSource;Target;Weight\na;b;1\nb;c;2",
        "weight,to_id,from_id\n1,a,b\n2,b,c",
        "source,target\na,b\nsource,target\nb,c",
        "FromNodeId\tToNodeId\tkind\na\tb\tc\nb\tc\ta",
    ],
)
def test_reads_quietly(text, read):
    reading = read(text)
    assert (reading.shape, reading.warnings) == ("a~b b~c", [])


@pytest.mark.parametrize(
    "text",
    [
        "u,v\na,b\nb,c",
        "person,friend\na,b\nb,c",
        "weight,p,q\n1,a,b\n2,b,c",
        ",0,1\n0,a,b\n1,b,c",
        "A path of two edges\na b\nb c",
        "My path\na,b\nb,c",
    ],
)
def test_guessed_heading_is_reported(text, read):
    reading = read(text)
    assert reading.shape == "a~b b~c"
    assert reading.warnings[0].startswith("in: line 1: skipped")


@pytest.mark.parametrize(
    ("text", "shape"),
    [
        ("u v\nv w", "u~v v~w"),
        ("u v\nw x", "u~v w~x"),
        ("node1,node2\nnode3,node4", "node1~node2 node3~node4"),
        ("source target\nsource a\na target", "a~source a~target source~target"),
        ("D E", "D~E"),
        ("Bo\nAl Cy\nCy Bo", "Al~Cy Bo~Cy"),
        ("graph tree\ntree leaf", "graph~tree leaf~tree"),
        ("n5::n0 n1\nn1 n5::n1", "n1~n5::n0 n1~n5::n1"),
        ('New York,Rome\nRome,"Washington, DC"\nSan Remo,', "New York~Rome Rome~Washington, DC San Remo"),
        ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}", "(0, 0)~(0, 1) (0, 1)~(1, 1)"),
        ("4 5\n1 2\n1 3\n1 4\n2 3\n2 4", "1~2 1~3 1~4 2~3 2~4"),
        ("3\n0 1\n1 2", "0~1 1~2"),
        ("\u00e9 a\ne\u0301 b", "a~é b~é"),
    ],
)
def test_rows_that_look_like_something_else(text, shape, read):
    assert read(text).shape == shape


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0 1 1\n1 0 1\n1 1 0", "line 1: this is an adjacency matrix"),
        (",a,b,c\na,0,2,1\nb,2,0,1\nc,1,1,0", "adjacency matrix"),
        ("0 1 2\n1 2\n2", "line 1: neighbours, further columns"),
        ("1 2 2 3 3 1", "one edge or many?"),
        ("1 2, 2 3\n3 4, 4 1", "an edge or a vertex?"),
        ("4 3\n0 1\n1 2\n2 3", "numbers of vertices and edges, or an edge?"),
        ("6\n0 1\n1 2", "a count or a vertex?"),
        ("Graph 1\n1 2\n2 3", "a heading or an edge?"),
        ("Petersen\na b\nb c", "a title or a vertex?"),
        ("Rome Oslo\nOslo New York", "line 2: neighbours, further columns or an unquoted label?"),
        ("from,to\nWashington, DC,Rome", "line 2: more columns than the header"),
        ("1,a,b\n2,b,c", "follows the edge"),
        ("a,b\nb,c\nc d", "line 3: 'c d' lacks the separator"),
        ("source,target,weight\na,b,1\nTotal,,1", "line 3: one end of this edge is empty"),
        ('a,b\nb,"c\nc,d', "line 2: the quotes"),
        ("1 A\n2 B\n#\n1 2", "TGF"),
        ("c x\np edge 2 1\ne 1 2", "DIMACS"),
        ("%%MatrixMarket matrix coordinate\n2 2 1\n1 2", "Matrix Market"),
        ("*Vertices 2\n1 a\n2 b\n*Edges\n1 2", "Pajek"),
        ("1-2\n2-3", "no edge"),
    ],
)
def test_refuses(text, message, read):
    assert message in read(text).error


@pytest.mark.parametrize("rows", ["4 3\n0 1\n1 2\n2 3", "Graph 1\n1 2\n2 3\n3 4"])
def test_the_header_that_the_message_names_settles_it(rows, read):
    assert "source target" in read(rows).error
    assert read(f"source target\n{rows}").graph.m == 4


@pytest.mark.parametrize(
    ("text", "warning"),
    [("0 1\n1.0 2", "'1' and '1.0'"), ("Rome,Oslo\nOSLO,Rome", "'Oslo' and 'OSLO'"), ("a b\nb a\nb b", "dropped")],
)
def test_warns(text, warning, read):
    [found] = read(text).warnings
    assert warning in found


def test_plain_lists_are_never_misread(read):
    rng = random.Random(0)
    refused = 0
    for _ in range(500):
        labels = rng.choice(["012345678", "123456789", "abcdefghi", "uvwxyzstr", "ABCDEFGHI"])
        graph = nx.gnm_random_graph(rng.randint(2, 9), rng.randint(1, 12), seed=rng)
        edges = [(labels[u], labels[v]) for u, v in graph.edges]
        separator, weights = rng.choice(" ,;\t"), rng.randint(0, 1)
        reading = read("\n".join(separator.join([*edge, *rng.choices("123", k=weights)]) for edge in edges))
        refused += len(reading.errors)
        assert reading.shapes in ([None], [" ".join(sorted("~".join(sorted(edge)) for edge in edges))])
    assert refused < 5
