import csv
import io
from datetime import datetime

import openpyxl
import pypdfium2
import pytest
from django.db import OperationalError
from pyhanko.pdf_utils.reader import PdfFileReader

from bcs.network.models import Link
from bcs.printing import PrintingError, stop_workers
from bcs.register import reading
from bcs.register.exports import pdf, responses, spreadsheets
from tests.support.formulas import HIDDEN_FORMULAS, formulas_in

MARCH = {"first": "2025-03-01", "last": "2025-03-31"}
FORMULAS = ["=1+1", "+36 1", "-2+3", "@SUM(A1)"]


@pytest.fixture(scope="module", autouse=True)
def _printing_workers():
    yield
    stop_workers()


def download(line, extension, **query):
    response = line.get(f"/export.{extension}", **MARCH | query)
    assert response.streaming
    return b"".join(response.streaming_content)


def csv_rows(line, **query):
    content = download(line, "csv", **query)
    assert content.startswith(b"\xef\xbb\xbf")
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig")), delimiter=";"))


def workbook(line, **query):
    return openpyxl.load_workbook(io.BytesIO(download(line, "xlsx", **query)))


def pdf_pages(line, **query):
    content = download(line, "pdf", **query)
    pages = [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(content)]
    strictly = PdfFileReader(io.BytesIO(content), strict=True)  # pdfium would repair a broken file
    assert len([kid.get_object() for kid in strictly.root["/Pages"]["/Kids"]]) == len(pages)
    return pages


def test_a_range_has_each_run_and_closure_once(line):
    line.at("2025-03-11 23:58").run("246")
    line.send("hodos", "5201", time="0.02")
    line.at("2025-03-15 10:00").send("hodos", "1901", text="Still closed")
    line.at("2025-03-20 10:00").send("hodos", "5202", time="10.00")
    line.at("2025-04-01 00:00").run("247")
    rows = csv_rows(line)
    assert [row["Run or event"] for row in rows] == [
        "Hodoš → Őriszentpéter",
        "Unplanned closure",
        "Unplanned closure: lifted",
    ]
    assert rows[0]["Arrived"] == "2025-03-12 00:01+01:00"
    [closure] = csv_rows(line, table="closures")
    assert closure["Ended"] == "2025-03-20 10:00+01:00"


def test_the_journal_export_has_every_kind_in_order_across_pages(line, monkeypatch):
    monkeypatch.setattr(reading, "PAGE", 2)
    line.at("2025-03-01 00:00").send("hodos", "2401", train="246", irregular="Passed the signal")
    line.correct()
    order = line.note("some_order", {"text": {"hu": "Óvatosan"}}, train="246")
    rows = csv_rows(line, table="entries")
    assert [row["Kind"] for row in rows] == ["message", "proposal", "proposal_answer", "some_order"]
    assert (rows[0]["Marks"], rows[0]["Reason given"]) == ("irregular", "Passed the signal")
    assert (rows[3]["Text (hu)"], rows[3]["Hash"]) == ("Óvatosan", order.hash)


def test_cells_that_look_like_formulas_stay_text(line):
    for text in FORMULAS:
        line.note("remark", {"text": {"sl": text}})
    assert [row["Text (sl)"] for row in csv_rows(line, table="entries")] == [
        f"'{each}" for each in FORMULAS
    ]
    cells = workbook(line, table="entries").active["K"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(each, "s") for each in FORMULAS]


def test_no_text_becomes_a_formula_under_another_separator(line):
    for text in HIDDEN_FORMULAS:
        line.note("remark", {"text": {"sl": text}})
    assert formulas_in(download(line, "csv", table="entries")) == []
    texts = [row["Text (sl)"] for row in csv_rows(line, table="entries")]
    assert [text.replace("'", "") for text in texts] == [
        text.replace("'", "") for text in HIDDEN_FORMULAS
    ]


def test_a_time_known_to_the_minute_has_no_seconds_and_does_not_precede_its_grant(line):
    line.at("2025-03-11 08:00:40").permit("246")
    line.at("2025-03-11 08:01:55").send("hodos", "2402", train="246", time="8.01")
    recorded = line.at("2025-03-11 08:09").record("oriszentpeter", "2501", train="246")
    columns = ("Requested", "Granted", "Departed", "Arrived")
    [run] = csv_rows(line)
    assert [run[name][11:-6] for name in columns] == ["08:00:40", "08:01", "08:01", "08:09"]
    assert [row["Time"][11:-6] for row in csv_rows(line, table="entries")] == [
        *("08:00:40", "08:01:40", "08:01:55", "08:09")
    ]
    _headings, cells = workbook(line).active.rows
    assert [cell.number_format[11:] for cell in cells[4:8]] == ["hh:mm:ss", *["hh:mm"] * 3]
    assert cells[5].value == cells[6].value
    for page in (line.get("/search", train="246", **MARCH), line.get(f"/{recorded.seq}")):
        assert "08:09<" in page.text
        assert "08:09:00" not in page.text


def test_a_message_from_a_paper_log_is_listed_after_what_came_before_it_in_its_minute(line):
    grant = line.at("2025-03-11 08:00:40").permit("246")
    line.at("2025-03-11 08:01:50").note("remark", {"text": {"sl": "Fax"}})
    departure = line.at("2025-03-11 08:01").record("hodos", "2401", train="246")
    notice = line.at("2025-03-11 08:01").record("hodos", "1901", text="By fax")
    seqs = [int(row["Entry"]) for row in csv_rows(line, table="entries")]
    assert seqs == list(range(grant.seq - 1, notice.seq + 1))
    assert [row["Time"][11:-6] for row in csv_rows(line)] == ["08:00:40", "08:01:50", "08:01"]
    found = [entry.seq for entry in line.get("/search", **MARCH).context["results"].entries]
    assert found.index(departure.seq) < found.index(grant.seq)


def test_a_closure_lifted_within_its_first_minute_gets_no_seconds_from_its_start(line):
    line.at("2025-03-11 08:00:40").send("hodos", "5201", time="8.01")
    line.send("hodos", "5202", time="8.00")
    [closure] = csv_rows(line, table="closures")
    assert closure["Began"] == closure["Ended"] == "2025-03-11 08:00+01:00"


def test_a_workbook_has_real_times(line):
    line.run("246")
    _headings, run = workbook(line).active.rows
    assert run[2].value == "246"
    assert run[7].value == datetime.fromisoformat("2025-03-11 08:03")


@pytest.mark.parametrize("in_red", [True, False])
def test_closures_are_red_where_the_links_setting_says_so_and_emergencies_always(line, in_red):
    Link.objects.filter(pk=line.link.pk).update(settings={"closures_in_red": in_red})
    line.run("246")
    line.send("hodos", "5201", time="8.04")
    line.send("hodos", "7101")

    def colours(table):
        _headings, *rows = workbook(line, table=table).active.rows
        return [row[1].font.color and row[1].font.color.rgb for row in rows]

    red = "FFAD1A1A"
    assert colours("trains") == [None, red if in_red else None, red]
    assert colours("closures") == [red if in_red else None]
    for path in ("", "/closures"):
        page = line.get(path, day="2025-03-11", first="2025-03-11", last="2025-03-11").text
        assert ("closures-in-red" in page) == in_red


def test_a_time_in_the_repeated_hour_keeps_its_offset_in_a_workbook(line):
    line.at("2025-10-26 02:10+01:00").run("246")
    sheet = workbook(line, first="2025-10-26", last="2025-10-26").active
    assert sheet["E2"].value == "2025-10-26 02:10+01:00"


@pytest.mark.parametrize(("entries", "heights"), [(0, [1]), (4, [3, 3]), (5, [3, 3, 2])])
def test_rows_beyond_one_sheet_go_on_the_next(line, monkeypatch, entries, heights):
    monkeypatch.setattr(spreadsheets, "SHEET_ROWS", 2)
    for _ in range(entries):
        line.note("remark", {})
    assert [sheet.max_row for sheet in workbook(line, table="entries")] == heights


def test_a_pdf_has_a_page_for_each_day_with_entries(line):
    line.run("246")
    line.at("2025-03-20 10:00").run("247")
    first, second = pdf_pages(line)
    assert all(part in first for part in ["2025-03-11", "246", "Őriszentpéter", "08:03"])
    assert all(part in second for part in ["2025-03-20", "247", "10:03"])


def test_a_pdf_prints_the_number_of_a_character_that_no_font_has(line):
    line.note("remark", {"text": {"sl": "Znak \U0010fffd"}})
    [page] = pdf_pages(line, table="entries")
    assert "Znak [U+10FFFD]" in page


def test_an_empty_period_gives_a_pdf_that_says_so(line):
    [page] = pdf_pages(line)
    assert "Nothing was entered" in page


def test_a_pdf_that_cannot_be_made_is_an_error_page(line, monkeypatch):
    def crash(*args, **kwargs):
        raise PrintingError("crashed")

    monkeypatch.setattr(pdf, "render_pdf", crash)
    assert line.get("/export.pdf").status_code == 503


def test_only_a_few_exports_run_at_once_and_each_gives_its_place_back(line):
    running = [line.get("/export.csv") for _ in range(responses.AT_ONCE)]
    assert line.get("/export.csv").status_code == 429
    for response in running:
        list(response.streaming_content)
    assert csv_rows(line) == []


def test_a_csv_file_that_fails_half_way_says_so_in_its_last_line(line, monkeypatch):
    def failing(table):
        yield b"Entry;Time\r\n"
        raise OperationalError

    monkeypatch.setattr(responses, "write_csv", failing)
    received = []
    with pytest.raises(OperationalError):
        received.extend(line.get("/export.csv").streaming_content)
    assert b"".join(received).splitlines()[-1].startswith(b'"INCOMPLETE')
