"""What a reading gives, in the file's own names, and what its message advises."""

import ast
import re
import warnings

import lagraph_fib as lg

_SETTING = r"""\w+=(?:\([^)]*\)|'[^']*'|\w+)"""


def arcs_of(G):
    entries = zip(*(part.tolist() for part in G.A.to_coo()), strict=True)
    return {(G.labels[tail], G.labels[head]): weight for tail, head, weight in entries}


def drawn(picture):
    """The arcs of ``a>b:4 1-2``. Digits are whole numbers, and an arc without a weight is True."""
    found = {}
    for edge in picture.split():
        tail, sign, head, weight = re.fullmatch(r"(.+?)([->])(.+?)(?::(.+))?", edge).groups()
        ends = tuple(int(end) if re.fullmatch("[0-9]+", end) else end for end in (tail, head))
        for arc in (ends, ends[::-1]) if sign == "-" else (ends,):
            found[arc] = float(weight) if weight else True
    return found


def complaint(read):
    """The arcs that ``read()`` gives, or None, and its one warning or its error."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            found = arcs_of(read())
        except lg.FormatError as error:
            return None, error
    (warning,) = caught
    assert warning.category is lg.GraphWarning
    return found, warning.message


def advised_options(fault):
    """Each group of arguments that the message spells out."""
    groups = re.findall(rf"{_SETTING}(?:, {_SETTING})*", fault._advice.python)
    calls = (ast.parse(f"f({group})", mode="eval").body for group in groups)
    return [{word.arg: ast.literal_eval(word.value) for word in call.keywords} for call in calls]


def advised_flags(fault):
    """Each group of flags that the message spells out for the shell."""
    flag = r"--[-\w]+(?: (?!or |and )(?:'[^']*'|\w+))*"
    return re.findall(rf"{flag}(?: {flag})*", fault._advice.shell)
