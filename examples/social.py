"""The two queries of the Transformation Tool Contest 2018, kept up to date as the network grows.

    python examples/social.py FOLDER

FOLDER holds the contest's ``csv-*-initial.csv`` files, and ``changes.csv``, whose rows begin with
the number of their step. After the start and each step, this prints the three best of:

Q1  posts, which score 10 for each comment below them, at any depth, and 1 for each like of those;
Q2  comments, which score the sum of the squared sizes of the groups of friends among their likers.

Ties go to the newest. As in Elekes and Szárnyas's solution, a step is a few products with the
matrices of what is new, and only the scores that those reach are computed again.
"""

import argparse
import csv
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import count
from pathlib import Path

import numpy as np
from graphblas import Matrix, Vector, binary, monoid, semiring

import lagraph_fib as lg

Row = list[str]  # a kind, then the fields that it has in its own file
FIELDS = {"Users": 2, "Posts": 4, "Comments": 5, "Friends": 2, "Likes": 2}
JOIN = semiring.any_pair[bool]


class Network:
    """A property graph: a matrix for each kind of edge, over numbered messages and users."""

    def __init__(self) -> None:
        self.message: dict[str, int] = defaultdict(count().__next__)
        self.user: dict[str, int] = defaultdict(count().__next__)
        self.posted: dict[int, tuple[str, str]] = {}  # each message's time and id
        self.under = Matrix(bool, 0, 0)  # under(m, p): m is the post p, or lies below it
        self.likes = Matrix(bool, 0, 0)  # comments by users
        self.friends = Matrix(bool, 0, 0)
        self.post_score = Vector(int, 0)
        self.comment_score = Vector(int, 0)
        self.best_posts: list[int] = []
        self.best_comments: list[int] = []

    def update(self, rows: Iterable[Row]) -> tuple[list[str], list[str]]:
        """Take in one step, and answer both queries."""
        posts, replies, likes, friends = self._changes(rows)
        self.likes(likes.S) << True
        self.friends(friends.S) << True
        risen = self._score_posts(posts, replies, likes)
        self.best_posts = self._top_three(self.post_score, self.best_posts, risen)
        risen = self._score_comments(replies, likes, friends)
        self.best_comments = self._top_three(self.comment_score, self.best_comments, risen)
        first, second = (
            [self.posted[message][1] for message in best]
            for best in (self.best_posts, self.best_comments)
        )
        return first, second

    def _changes(self, rows: Iterable[Row]) -> tuple[Matrix, Matrix, Matrix, Matrix]:
        """The new posts as a diagonal, and the new replies, likes and friendships."""
        pairs: dict[str, list[tuple[int, int]]] = defaultdict(list)
        for kind, *fields in rows:
            if kind == "Friends":
                one, other = self.user[fields[0]], self.user[fields[1]]
                pairs[kind] += [(one, other), (other, one)]
            elif kind == "Likes":
                pairs[kind].append((self.message[fields[1]], self.user[fields[0]]))
            elif kind != "Users":
                message = self.message[fields[0]]
                self.posted[message] = fields[1], fields[0]
                parent = self.message[fields[-1]] if kind == "Comments" else message
                pairs[kind].append((message, parent))
        m, u = len(self.message), len(self.user)
        if len(self.posted) < m:
            stray = next(name for name, at in self.message.items() if at not in self.posted)
            raise ValueError(f"the message {stray} is liked or answered, but was never posted")
        self.under.resize(m, m)
        self.likes.resize(m, u)
        self.friends.resize(u, u)
        self.post_score.resize(m)
        self.comment_score.resize(m)

        def matrix(kind: str, like: Matrix) -> Matrix:
            ends = np.array(pairs[kind], int).reshape(-1, 2).T
            return Matrix.from_coo(*ends, True, nrows=like.nrows, ncols=like.ncols)

        return (
            matrix("Posts", self.under),
            matrix("Comments", self.under),
            matrix("Likes", self.likes).dup(mask=~self.likes.S),
            matrix("Friends", self.friends).dup(mask=~self.friends.S),
        )

    def _score_posts(self, posts: Matrix, replies: Matrix, likes: Matrix) -> Vector:
        """Q1. Returns the posts that are new or have gained."""
        self.under(posts.S) << True
        level = JOIN(replies @ self.under).new()
        while level.nvals:  # new comments may answer new comments
            self.under(level.S) << True
            level(~self.under.S, replace=True) << JOIN(replies @ level)
        worth = likes.dup(int).reduce_rowwise(monoid.plus).new()
        worth(replies.reduce_rowwise(monoid.any).new().S, binary.plus) << 10
        gain = semiring.plus_first(worth @ self.under).new()
        gain(posts.reduce_rowwise(monoid.any).new().S, binary.plus) << 0
        self.post_score(binary.plus) << gain
        return gain

    def _score_comments(self, replies: Matrix, likes: Matrix, friends: Matrix) -> Vector:
        """Q2. Returns the comments that are new or may have gained."""
        # A new friendship matters to the comments that both friends like.
        shared = JOIN(self.likes @ friends).new().ewise_mult(self.likes, binary.any).new()
        touched = shared.ewise_add(likes, binary.any).new().reduce_rowwise(monoid.any).new()
        for comment in touched.to_coo()[0]:
            likers = self.likes[comment, :].new().to_coo()[0]
            group = lg.connected_components(self.friends[likers, likers].new()).to_dense()
            sizes = Vector.from_coo(group, np.ones_like(group), dup_op=binary.plus)
            self.comment_score[comment] = sizes.inner(sizes).new()
        fresh = replies.reduce_rowwise(monoid.any).new()
        self.comment_score(fresh.S, binary.plus) << 0
        return touched.ewise_add(fresh, binary.any).new()

    def _top_three(self, score: Vector, leaders: list[int], risen: Vector) -> list[int]:
        """No score ever falls, so only those that rose can join the leaders."""
        rivals = risen.dup()
        rivals[np.array(leaders, int)] << 1
        points = score.dup(mask=rivals.S).to_dict()
        return sorted(points, key=lambda at: (points[at], self.posted[at]), reverse=True)[:3]


def read_rows(file: Path, kind: str | None = None) -> Iterator[tuple[int, Row]]:
    """Each row with its step. A file of one ``kind`` is step 0."""
    with file.open(encoding="utf-8-sig", newline="") as lines:
        for line, fields in enumerate(csv.reader(lines, delimiter="|", quoting=csv.QUOTE_NONE), 1):
            step, *row = fields if kind is None and fields else ["0", kind or "", *fields]
            if fields and not (row and step.isdigit() and len(row) > FIELDS.get(row[0], len(row))):
                raise ValueError(f"{file}, line {line}: not a user, post, comment, friend or like")
            if fields:
                yield int(step), row


def answers(folder: Path) -> Iterator[tuple[int, list[str], list[str]]]:
    """Each step's number, best posts and best comments."""
    steps: dict[int, list[Row]] = defaultdict(list, {0: []})
    files = {folder / f"csv-{kind.lower()}-initial.csv": kind for kind in FIELDS}
    for file, kind in (*files.items(), (folder / "changes.csv", None)):
        for step, row in read_rows(file, kind):
            steps[step].append(row)
    network = Network()
    for step in sorted(steps):
        yield step, *network.update(steps[step])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("folder", type=Path, help="where the contest's files are")
    try:
        for step, posts, comments in answers(parser.parse_args().folder):
            print(step, "|".join(posts), "|".join(comments), sep="\t")
    except (OSError, ValueError) as error:
        parser.exit(1, f"{parser.prog}: {error}\n")


if __name__ == "__main__":
    main()
