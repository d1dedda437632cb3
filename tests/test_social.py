import csv
import runpy
import subprocess
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

SCRIPT = Path(__file__).parents[1] / "examples" / "social.py"
social = runpy.run_path(str(SCRIPT))


def test_every_published_answer(data):
    with (data / "social" / "results.csv").open() as lines:
        rows = [row for row in csv.DictReader(lines, delimiter=";") if row["ChangeSet"] == "1"]
    published = {(row["View"], int(row["Iteration"])): row["MetricValue"] for row in rows}
    found = {}
    for step, posts, comments in social["answers"](data / "social"):
        found["Q1", step], found["Q2", step] = "|".join(posts), "|".join(comments)
    assert len(published) == 42
    assert found == published


def from_scratch(rows):
    """Both queries' scores, by message."""
    parent = {row[1]: row[-1] for row in rows if row[0] == "Comments"}
    friends = nx.Graph(row[1:] for row in rows if row[0] == "Friends")
    posts, comments = {row[1]: 0 for row in rows if row[0] == "Posts"}, {}
    for comment in parent:
        likers = {row[1] for row in rows if row[0] == "Likes" and row[2] == comment}
        friends.add_nodes_from(likers)
        groups = nx.connected_components(friends.subgraph(likers))
        comments[comment], root = sum(len(group) ** 2 for group in groups), comment
        while root in parent:
            root = parent[root]
        posts[root] += 10 + len(likers)
    return posts, comments


@pytest.mark.parametrize("seed", range(3))
def test_updates_agree_with_starting_again(seed):
    rng, network = np.random.default_rng(seed), social["Network"]()
    rows, messages, comments = [], [], []
    assert network.update([]) == ([], [])
    for _ in range(12):
        start = len(rows)
        for kind in rng.choice(["Posts", "Comments", "Friends", *["Likes"] * 3], 12):
            name, (one, other) = f"{len(rows):03}", map(str, rng.integers(0, 8, 2))
            if kind == "Friends":
                rows.append([kind, one, other])
            elif kind == "Likes" and comments:
                rows.append([kind, one, rng.choice(comments)])
            else:
                is_reply = kind != "Posts" and bool(messages)
                rows.append(["Comments" if is_reply else "Posts", name, name, "", one])
                if is_reply:
                    rows[-1].append(rng.choice(messages[-3:]))
                    comments.append(name)
                messages.append(name)
        tops = network.update(rows[start:][::-1])  # a reply may come before its parent
        scores = network.post_score, network.comment_score
        for top, score, expected in zip(tops, scores, from_scratch(rows), strict=True):
            assert {network.posted[at][1]: v for at, v in score.to_dict().items()} == expected
            assert top == sorted(expected, key=lambda m: (expected[m], m), reverse=True)[:3]


def test_a_bad_row_is_named(tmp_path):
    (tmp_path / "csv-users-initial.csv").write_text("1|Ann\n\n2\n")
    run = subprocess.run([sys.executable, SCRIPT, tmp_path], capture_output=True, text=True)
    assert run.returncode == 1
    assert "csv-users-initial.csv, line 3" in run.stderr
