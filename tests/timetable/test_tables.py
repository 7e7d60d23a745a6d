from datetime import date, datetime, time, timedelta

import openpyxl
import pytest

from bcs.core._tables import building
from bcs.core._tables.cells import MAX_FILE_BYTES, BadFile
from tests.timetable.files import days_in_march, read, runs

HEADER = "train,from,departs,arrives"
ROW = "246,hodos,8:10,8:17"


@pytest.fixture
def table(tmp_path):
    def table(*lines, encoding="utf-8", name="trains.csv"):
        (tmp_path / name).write_bytes("\r\n".join(lines).encode(encoding))
        return read(tmp_path / name)

    return table


@pytest.fixture
def workbook(tmp_path):
    def workbook(**sheets):
        book = openpyxl.Workbook()
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "trains.xlsx")
        return read(tmp_path / "trains.xlsx")

    return workbook


@pytest.mark.parametrize(
    ("header", "days", "encoding"),
    [
        ("train;from;departs;arrives;days;first;last;kind;remarks", "Sun", "utf-8-sig"),
        ("Št. vlaka;Od;Odhod;Prihod;Dnevi;Od;Do;Vrsta;Opombe", "ned", "cp1250"),
        ("Vonat;Honnan;Indul;Érkezik;Napok;Első nap;Utolsó nap;Típus;Megjegyzés", "V", "utf-16"),
        ("Zug-Nr.;Von;ab;an;Verkehrstage;gültig ab;gültig bis;Art;Bemerkung", "So", "cp1250"),
        ("Vlak / Vonat;FROM;Departs (hh:mm);arrives ;Days;First;Last;Kind;Notes", "7", "utf-8"),
    ],
)
def test_a_table_is_read_in_each_language(table, header, days, encoding):
    row = f"42020;ŐRISZENTPÉTER;23.58;0.05;{days};5.3.2096;2096.03.20.;teher;Nur bei Bedarf"
    reading = table(header, row, encoding=encoding)
    [schedule] = reading.schedules
    assert runs(reading) == ["42020 oriszentpeter 23:58 24:05"]
    assert days_in_march(schedule) == [11, 18]
    assert (schedule.kind, schedule.remarks, reading.notes) == ("freight", "Nur bei Bedarf", [])


def test_a_workbook_is_read_with_its_times_dates_and_sheets(workbook):
    header = [*HEADER.split(","), "days", "last"]
    late = timedelta(hours=24, minutes=5)
    as_clock = datetime(1900, 1, 1, 0, 12)  # noqa: DTZ001
    reading = workbook(
        Out=[["Summer"], [], header, [42020.0, "Hodoš", time(8, 10), time(8, 16, 59, 999000), 67]],
        Back=[header, [247, "Šentpeter", late, as_clock, "1-5", date(2096, 3, 2)]],
        Legend=[["IC", "InterCity"]],
    )
    assert runs(reading) == ["42020 hodos 8:10 8:17", "247 oriszentpeter 24:05 24:12"]
    assert days_in_march(reading.schedules[1]) == [1, 2]
    assert reading.notes == [
        "Left out, not being a train: Row 1 (Out) “Summer”",
        "Left out, having no headings of a timetable: Legend",
    ]


def test_what_a_spreadsheet_has_turned_into_a_date_is_refused(workbook):
    header, day = [*HEADER.split(","), "days"], date(2026, 5, 1)
    with pytest.raises(BadFile) as refusal:
        workbook(A=[header, [1, "hodos", "8:10", "8:17", day], [2, "hodos", day, "8:17"]])
    first, second = refusal.value.problems
    assert first.startswith("Row 2 (A), days: A spreadsheet has turned this into a date")
    assert second.startswith("Row 3 (A), departs: This cell holds the date 2026-05-01")


def test_exceptions_and_single_dates(table):
    reading = table(
        f"{HEADER},days,last,also,except,dates",
        f"{ROW},1,2096-03-20,2096-03-31,2096-03-12,",
        "248,hodos,9:10,9:17,,,2096-03-03,,",
        *(f"250,hodos,10:10,10:17,,,,,2096-03-0{day}" for day in (4, 6)),
    )
    assert list(map(days_in_march, reading.schedules)) == [[5, 19, 31], [3], [4, 6]]


def test_a_train_may_have_other_times_on_other_days(table):
    reading = table(f"{HEADER},days", f"{ROW},1-5", "246,hodos,9:10,9:17,67", f"{ROW},Mo-Fr")
    assert runs(reading) == ["246 hodos 8:10 8:17", "246 hodos 9:10 9:17"]
    assert reading.notes == ["Left out, repeating an earlier row: Row 4"]


@pytest.mark.parametrize(
    ("lines", "problem"),
    [
        ([HEADER, ROW, "247,Sopron,9:00,9:07"], "Row 3, from: “Sopron” is not a station"),
        ([HEADER, "246,hodos,8:70,9:00"], "Row 2, departs: “8:70” cannot be read as a time"),
        ([HEADER, "246,hodos,8:17,8:10"], "Row 2: A train that departs at 08:17 cannot arrive"),
        ([HEADER, ROW, "247"], "Row 3, from: This cell must not be empty"),
        ([HEADER, ROW, ",hodos,9:00,9:07"], "Row 3, train: This cell must not be empty"),
        ([f"{HEADER},to", f"{ROW},Hodos"], "Row 2, to: A train cannot run to the station"),
        ([f"{HEADER},first", f"{ROW},03/04/2026"], "Row 2, first: .* different dates"),
        ([f"{HEADER},first,last", f"{ROW},2026-03-02,2026-03-01"], "Row 2: The period ends"),
        ([f"{HEADER},days,first,last", f"{ROW},7,2096-03-05,2096-03-06"], "never runs"),
        ([f"{HEADER},also,except", f"{ROW},2026-03-02,2026-03-02"], "both runs and does not"),
        ([f"{HEADER},days,date", f"{ROW},Mon,2026-03-02"], "Row 2, date: Give either"),
        ([f"{HEADER},days", f"{ROW},1,3,5"], "Row 2: There are more values than headings"),
        ([f"{HEADER},days", f"{ROW},1-5", "IC 246,hodos,9:10,9:17,5"], "Row 3: .* by “Row 2”"),
        ([f"{HEADER},days", f"{ROW},1111100", "2,hodos,9:10,9:17,1"], "Row 3, days: .* different"),
        ([f"{HEADER},to", f"{ROW},31.2.2026"], "Row 2, to: “31.2.2026” cannot be read as a date"),
        ([f"{HEADER},dyas", f"{ROW},6"], "Row 1: The column “dyas” is unknown. Head it “days”"),
        ([f"{HEADER},regime", f"{ROW},Mo-Fr"], "“regime” is unknown. Head it “days”"),
        ([f"{HEADER},Fr,Sa,So", f"{ROW},1,0,0"], "seem to give running days: Fr, Sa, So"),
        ([f"{HEADER},period", f"{ROW},1.3.2026-9.3.2026"], "seem to give running days: period"),
        ([f"{HEADER},frist", f"{ROW},2026-03-02"], "“frist” is unknown. Head it “first”"),
        ([f"{HEADER},Abfahrt", f"{ROW},8:11"], "“departs” and “Abfahrt” mean the same"),
        (["train,from,departs (UTC),arrives", ROW], "columns are missing: departs"),
        ([ROW], "No row has the headings"),
        ([HEADER], "no train below its headings"),
        ([], "No row has the headings"),
    ],
)
def test_bad_input_names_the_row_and_the_cause(table, lines, problem):
    with pytest.raises(BadFile) as refusal:
        table(*lines)
    refusal.match(problem)


@pytest.mark.parametrize(
    ("lines", "note"),
    [
        ([f"{HEADER},track", f"{ROW},2"], "unknown or repeated columns: track"),
        ([f"{HEADER},track", f"{ROW},2"], "No column gives running days, so the trains run daily."),
        ([f"{HEADER},days", f"{ROW},"], "Taken to run daily, having no running days: 246"),
        ([f"{HEADER},kind", f"{ROW},EC"], "freight or other, so the trains have none: EC"),
        ([f"No.,{HEADER},to", f"1,{ROW},Budapest"], "unknown or repeated columns: No."),
        ([HEADER, "Sundays only", ROW], "Left out, not being a train: Row 2 “Sundays only”"),
        ([HEADER, ROW, "Total,1"], "Left out, not being a train: Row 3 “Total 1”"),
        ([f"{HEADER},last", f"{ROW},2020-12-12"], "period is over: its last day was 2020-12-12."),
        ([f"{HEADER},last", f"{ROW},2020-12-12", "2,hodos,9:00,9:07"], "trains is over: 246"),
        ([HEADER, ROW, "2,hodos,9:00,10:07"], "unusual time. Check them: 2 (09:00–10:07)"),
        ([HEADER, "2,hodos,9:00,9:00"], "unusual time. Check them: 2 (09:00–09:00)"),
    ],
)
def test_nothing_is_left_out_or_assumed_in_silence(table, lines, note):
    assert any(each.endswith(note) for each in table(*lines).notes)


def test_a_timetable_may_have_more_rows_than_a_catalogue_but_not_any_number(table, monkeypatch):
    monkeypatch.setattr(building, "MAX_ROWS", 10)
    rows = [f"{number},hodos,8:10,8:17" for number in range(1, 51)]
    assert len(table(HEADER, *rows[:49]).schedules) == 49
    with pytest.raises(BadFile, match="more than 50 rows"):
        table(HEADER, *rows)


def test_a_file_that_is_no_table_is_refused(table, tmp_path):
    with pytest.raises(BadFile, match="larger than 5 MB"):
        table("x" * MAX_FILE_BYTES, "")
    with pytest.raises(BadFile, match="A timetable is a table"):
        table(HEADER, ROW, name="trains.pdf")
    with pytest.raises(BadFile, match=r"absent\.csv cannot be opened"):
        read(tmp_path / "absent.csv")


@pytest.mark.parametrize("never", ["9999-12-31", "31.12.2999", "2100. 01. 01."])
def test_a_last_day_that_means_never_is_no_limit(table, never):
    [schedule] = table(f"{HEADER},last,also", f"{ROW},{never},2096-03-05").schedules
    assert (schedule.last, len(days_in_march(schedule))) == (None, 31)
