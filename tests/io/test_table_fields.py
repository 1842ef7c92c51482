"""Encodings, weights, placeholders and workbooks' cells; and how their warnings are told."""

import json
import zipfile

import openpyxl
import pytest

import wadati
from wadati.errors import InputError

ROWS = "station,x_km,y_km,sp_s\n{},0,0,2\nB,9,0,3\n"


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Москва", "cp1251"),
        ("Москва", "koi8-r"),
        ("北京台", "gbk"),
        ("臺北", "big5"),
        ("서울", "cp949"),
        ("岐阜", "iso2022_jp"),
    ],
)
def test_a_named_encoding(parse, name, encoding):
    events, said = parse(ROWS.format(name).encode(encoding), None, encoding=encoding)
    assert (list(events[0]), said) == ([name, "B"], "")
    in_unicode = f"station,x_km,y_km\n{name},1,2\n"
    events, _ = parse(f"station,sp\n{name},2".encode(encoding), in_unicode, encoding=encoding)
    assert events[0][name].place == (1, 2, 0)


def test_a_guessed_or_wrong_encoding_points_to_the_option(parse):
    assert "--encoding" in parse(ROWS.format("Москва").encode("cp1251"), None)[1]
    for encoding, words in ("cp9999", "no encoding"), ("hex", "no encoding"), ("ascii", "not in"):
        with pytest.raises(InputError, match=words):
            parse(ROWS.format("Москва").encode("cp1251"), None, encoding=encoding)


@pytest.mark.parametrize(
    ("heading", "cells", "right"),
    [
        ("weight", (100, 50, 5), [1, 0.5, 0.05]),
        ("weight", (0.5, 0.25, ""), [0.5, 0.25, 1]),
        ("weight_code", (0, 3, 4), [1, 0.25]),
        ("uncertainty (ms)", (50, 100, 400), [2, 1, 0.25]),
        ("error_s", (0.1, 0.1, 99999.9), [1, 1]),
        ("error", ("none seen", "x", "y"), [1, 1, 1]),
        ("error", (0.2, -0.002, 0.1), [1, 1, 1]),
        ("error", (100, 100, 50), [1, 1, 1]),
    ],
)
def test_weights_and_errors(parse, heading, cells, right):
    rows = (f"{name},P,{n},{cell}" for n, (name, cell) in enumerate(zip("ABC", cells, strict=True)))
    (event,), said = parse("\n".join([f"station,phase,time,{heading}", *rows]))
    assert [reading.weights[0] for reading in event.values()] == pytest.approx(right)
    assert ("was not read" in said) == (heading == "error")


@pytest.mark.parametrize(
    ("p", "s", "blank"),
    [
        *(
            ("2020-01-01T00:00:01", "2020-01-01T00:00:03", b)
            for b in ("-1", "0", "NaT", "1970-01-01T00:00:00")
        ),
        ("12:00:01", "12:00:03", "-9999.0"),
        ("1", "3", "-12345"),
    ],
)
def test_placeholders_are_no_picks(parse, p, s, blank):
    (event,), said = parse(f"station,phase,time\nA,S,{blank}\nA,P,{p}\nB,P,{p}\nB,S,{s}\n")
    assert (event["A"].waves, event["B"].sp) == ("P", 2) and "row 2: left out" in said
    (event,), said = parse(f"station,p_time,s_time\nA,{blank},{s}\nB,{p},{s}\n")
    assert (event["A"].waves, event["B"].sp) == ("S", 2) and "A has no S-P" in said


def test_minus_one_among_seconds_is_named(parse):
    assert "-1 in column 'P'" in parse("station,P,S\nA,-1,3\nB,1,4\n")[1]
    assert parse("station,P,S\nA,-1,3\nB,-0.5,4\n")[1] == ""


def workbook(path, *rows, change=lambda sheet: None, replace=(b"", b"")):
    book = openpyxl.Workbook()
    for row in ("event", "station", "x_km", "y_km", "sp_s", "note"), *rows:
        book.active.append(row)
    change(book.active)
    book.save(path)
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, part in parts.items():
            archive.writestr(
                name,
                part.replace(b"<v />", b"<v></v>").replace(b"<v/>", b"<v></v>").replace(*replace),
            )
    return path


def test_formulas(parse, tmp_path):
    path, row = tmp_path / "t.xlsx", ("e", "A", "=1+1", 0, 2)
    for stored in b"<v></v>", b"<v>0</v>":
        with pytest.raises(InputError, match="row 2, column 'x_km': the cell is a formula"):
            parse(workbook(path, row, replace=(b"</f><v></v>", b"</f>" + stored)), None)
    events, _ = parse(workbook(path, row, replace=(b"</f><v></v>", b"</f><v>2</v>")), None)
    assert events[0]["A"].place == (2, 0, 0)
    assert parse(workbook(path, ("e", "A", 1, 0, 2, "=1+1")), None)[1] == ""


def test_merged_cells_and_hidden_rows(parse, tmp_path):
    def change(sheet):
        sheet.merge_cells("A2:A3")
        sheet.row_dimensions[4].hidden = True

    rows = ("e", "A", 0, 0, 2), (None, "B", 1, 0, 2), ("f", "A", 0, 0, 3)
    events, said = parse(workbook(tmp_path / "t.xlsx", *rows, change=change), None)
    assert [list(event) for event in events] == [["A", "B"], ["A"]]
    assert "hidden rows were read too (4)" in said


def test_the_answers_warnings_come_first_and_rows_are_summarised(run, write):
    places = {"A": (0, 0), "B": (10, 0), "C": (0, 10), "D": (12, 9), "E": (5, 4)}
    rows = [f"{n},{((x - 25) ** 2 + (y - 5) ** 2 + 64) ** 0.5 / 8}" for n, (x, y) in places.items()]
    table = write(
        "t.csv", "\n".join(["station,sp", *rows, "remark", *(f"Q{n},2" for n in range(375))])
    )
    stations = write(
        "s.csv", "station,x_km,y_km\n" + "".join(f"{n},{x},{y}\n" for n, (x, y) in places.items())
    )
    _, out, err = run("locate", table, "--stations", stations, "--format", "json")
    for told in err.splitlines(), json.loads(out)[0]["warnings"]:
        assert len(told) < 6 and "outside the network" in told[0]
        assert "'Q0' is not in" in told[-1] and "Likewise 374 more: Q1, Q2," in told[-1]


@pytest.mark.parametrize(
    "call",
    [
        lambda path: wadati.read_events(42),
        lambda path: wadati.read_events(path, stations=[]),
        lambda path: wadati.read_events(path, stations=path, elevation_unit="miles"),
    ],
)
def test_wrong_arguments(write, call):
    with pytest.raises(InputError, match=r"42|stations is|miles"):
        call(write("t", "station,phase,time\nA,P,1\n"))


def test_packed_clock_times_and_a_first_row_that_looks_like_units(parse):
    (event,), _ = parse("station,comp,phase,time (hhmmss)\nA,E,S,050702.5\nA,Z,P,50658.5\n")
    assert event["A"].sp == 4
