import bz2
import gzip
import io
import lzma
import sys

import pytest

import lagraph_fib as lg
from lagraph_fib.io.tokens import limits

PACKERS = [gzip, bz2, lzma]


@pytest.mark.parametrize("packer", PACKERS)
def test_the_content_decides_the_packing(arcs, refused, packer):
    packed = packer.compress(b"1 2 3\n")
    assert arcs(packed, "misnamed.txt") == arcs("1 2 3\n", "misnamed.gz") == {(1, 2): 3}
    assert arcs(packed + packer.compress(b"2 3 4\n")) == {(1, 2): 3, (2, 3): 4}
    refused(packed[:-6], None, "cut short")
    refused(packed[:12] + bytes(40 * [255]), None, "damaged")


def test_standard_input_and_open_files(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(b"1 2\n"))))
    for source in ("-", io.BytesIO(b"1 2\n"), io.StringIO("1 2\r\n")):
        assert lg.read(source).labels == [1, 2]


def test_what_is_no_text_file(refused, tmp_path):
    refused(b"PK\x03\x04....", None, "damaged")
    refused(b"1 2\n\x89\0\1\2" * 9, 2, "binary")
    with pytest.raises(FileNotFoundError):
        lg.read(tmp_path / "absent")
    with pytest.raises(TypeError, match="path or an open file"):
        lg.read(3)


@pytest.mark.parametrize(
    ("limit", "content", "line", "cause"),
    [
        ("MAX_LINE_BYTES", b"1 2\n" + b"7" * 10**6, 2, "longer than the limit"),
        ("MAX_UNPACKED_BYTES", b"1 2\n" * 10**5, None, "larger than the limit"),
        ("ANY_RATIO_BYTES", b"\n" * 10**6, None, "unpack it first"),
    ],
    ids=["line", "size", "ratio"],
)
def test_limits(monkeypatch, refused, limit, content, line, cause):
    monkeypatch.setattr(limits, limit, 1000)
    refused(gzip.compress(content), line, cause)


def test_western_windows_text_is_read_with_a_warning(arcs):
    with pytest.warns(UserWarning, match="line 1: .*Windows-1252"):
        assert arcs("Besançon;L’Haÿ;1\n".encode("cp1252")) == {("Besançon", "L’Haÿ"): 1}


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Москва", "cp1251"), ("南京", "gbk"), ("東京", "cp932"), ("Łódź", "cp1250")],
)
def test_other_code_pages_must_be_named(arcs, refused, name, encoding):
    content = f"from,to\n{name},b\n".encode(encoding)
    refused(content, 2, "--encoding")
    refused(content, 2, "not valid utf-8", encoding="utf-8")
    assert arcs(content, encoding=encoding) == {(name, "b"): True}


def test_mixed_encodings_are_refused(refused):
    refused("Zürich,a\n".encode() + "Zürich,b\n".encode("cp1252"), 2, "0xfc")


@pytest.mark.filterwarnings("error")
def test_the_encoding_of_a_comment_does_not_matter(arcs):
    assert arcs("c Москва\np sp 2 1\na 1 2 3\n".encode("cp1251")) == {(1, 2): 3}
