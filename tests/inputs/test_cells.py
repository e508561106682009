import datetime
from contextlib import suppress
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mftw_gis._files.cells.dates import split_date
from mftw_gis._files.cells.numbers import AmbiguousNumberError, parse_degrees, parse_number
from mftw_gis._files.cells.text import CellError
from mftw_gis._files.cells.times import parse_duration, parse_moment, parse_window

minutes_of_day = st.integers(0, 1439)


def spellings(minutes):
    hours, rest = divmod(minutes, 60)
    twelve, half = (hours - 1) % 12 + 1, "PM" if hours >= 12 else "AM"
    return [
        f"{hours}:{rest:02}",
        f"{hours:02}:{rest:02}:00",
        f"{hours}h{rest:02}",
        f"{hours}.{rest:02} Uhr",
        f"{twelve}:{rest:02} {half}",
        f"{twelve}.{rest:02}{half[0].lower()}.m.",
    ]


@given(
    st.integers(-(10**12), 10**12),
    st.integers(0, 5),
    st.sampled_from(
        [("", "."), (",", "."), ("'", "."), ("", ","), (".", ","), ("\xa0", ","), ("\u202f", ",")]
    ),
)
def test_a_number_is_read_right_or_asked_about_in_every_locale(digits, places, marks):
    number = Decimal(digits).scaleb(-places)
    text = f"{number:,f}".translate({ord(","): marks[0], ord("."): marks[1]})
    assert parse_number(text, marks[1]) == (float(number), "")
    with suppress(AmbiguousNumberError):
        assert parse_number(text) == (float(number), "")


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_float_survives_being_printed(number):
    assert parse_number(repr(number), ".")[0] == number


@given(st.text("0123456789.,:-/ ehmpatz+°'", max_size=22) | st.text(max_size=8))
def test_any_text_gives_a_value_or_a_message(text):
    parsers = [parse_number, parse_moment, parse_window, lambda t: parse_duration(t, "", None)]
    for parse in [*parsers, lambda t: parse_degrees(t, "ns")]:
        try:
            parse(text)
        except CellError as error:
            assert str(error).endswith(".")


@given(minutes_of_day)
def test_every_spelling_of_a_time(minutes):
    typed = [datetime.time(*divmod(minutes, 60)), datetime.timedelta(minutes=minutes)]
    assert {parse_moment(cell).minutes for cell in [*spellings(minutes), *typed]} == {minutes}


@given(minutes_of_day, minutes_of_day, st.sampled_from(["-", " – ", "—", " to "]))
def test_every_spelling_of_a_window(start, end, dash):
    for first, second in zip(spellings(start), spellings(end), strict=True):
        assert [moment.minutes for moment in parse_window(first + dash + second)] == [start, end]


@given(st.dates(datetime.date(2020, 1, 1), datetime.date(2060, 1, 1)), minutes_of_day)
def test_every_spelling_of_a_date_and_time(date, minutes):
    for form in ("%Y-%m-%dT", "%Y/%m/%d ", "%d.%m.%Y ", "%d %b %Y ", "%a, %B %d, %Y ", "%d/%m/%y "):
        moment = parse_moment(date.strftime(form) + spellings(minutes)[0])
        assert (moment.date.day_first, moment.minutes) == (date, minutes)
    assert split_date(date.strftime("%m/%d/%Y"))[0].month_first == date


@pytest.mark.parametrize("text", ["1,234", "1.234", "12,500"])
def test_three_digits_after_a_mark_are_a_question(text):
    with pytest.raises(AmbiguousNumberError):
        parse_number(text)


@pytest.mark.parametrize("cell", ["1,2,3", "1.2.3", "12 5", "about 5", "nan", "inf", "1e999", "5-10", True])
def test_what_is_no_number(cell):
    with pytest.raises(CellError, match="give a number"):
        parse_number(cell)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("１２", (12, "")),
        ("−5", (-5, "")),
        ("1,23,456", (123456, "")),
        ("0,125", (0.125, "")),
        ("2kg", (2, "kg")),
    ],
)
def test_odd_numbers(text, expected):
    assert parse_number(text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [("50°46'12\"N", 50.77), ("S 33° 30'", -33.5), ("50,125", 50.125), ("12.5 S", -12.5)],
)
def test_degrees(text, expected):
    assert parse_degrees(text, "ns") == pytest.approx(expected)


@pytest.mark.parametrize(
    "text", ["8:75", "13:00 PM", "99:00", "soon", "08:00-12:00", "2026-03-17 08:00-12:00", "2026-02-30 08:00"]
)
def test_what_is_no_time(text):
    with pytest.raises(CellError):
        parse_moment(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("8-12", [480, 720]),
        ("0800-1230", [480, 750]),
        ("1-5pm", [780, 1020]),
        ("9-5pm", [540, 1020]),
        ("11-12pm", [660, 720]),
        ("from 8 to noon", [480, 720]),
        ("before 12", [None, 720]),
        ("after 14:00", [840, None]),
        ("all day", [None, None]),
    ],
)
def test_windows_in_words(text, expected):
    assert [moment.minutes for moment in parse_window(text)] == expected


@pytest.mark.parametrize("cell", ["8-12, 14-18", "480-720", "morning", "8", datetime.date(2026, 8, 12)])
def test_what_is_no_window(cell):
    with pytest.raises(CellError):
        parse_window(cell)


@pytest.mark.parametrize(
    ("cell", "minutes"),
    [("0:05", 5), ("01:30:00", 90), ("1h30", 90), ("PT1H5M", 65), ("90 s", 1.5), (datetime.time(0, 7), 7)],
)
def test_durations(cell, minutes):
    assert parse_duration(cell, "", None) == (minutes, "min")
