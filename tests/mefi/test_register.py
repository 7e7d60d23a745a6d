from datetime import timedelta

import pytest
from django.utils import translation

from bcs.register._sheets import sheet_of, way_of
from bcs.register.exports.tables import table_of
from bcs.register.graph import SHEET, Graph
from bcs.register.periods import Days
from bcs.register.reading import read_traffic
from bcs.register.rows import register_rows
from tests.mefi.line import CONTROLLER, DREGELY, NORTH, SOUTH, VAC


def today(line):
    day = line.now.astimezone(line.link.tzinfo).date()
    return Days(day, day, line.link.tzinfo)


def traffic(line):
    return read_traffic(line.link, today(line).period, line.now)


def runs(line):
    return [row for row in register_rows(traffic(line)) if row.kind == "run"]


def at(line, entry):
    return f"{entry.happened_at.astimezone(line.link.tzinfo):%H:%M}"


def cross(line):
    """102 from Vác enters first. Returns the times at which things were said."""
    line.send(CONTROLLER, "crossing-unplanned", "102", other_train="103")
    line.say(VAC, "order-first", "102", other_train="103")
    line.say(CONTROLLER, "order-second", "103", other_train="102")
    line.prepare("102", VAC)
    said = {
        "102 granted": line.agree("102", VAC),
        "102 off": line.say(VAC, "authority", "102"),
        "103 off": line.dispatch("103", CONTROLLER, "signal"),
        "103 stopped": line.send(CONTROLLER, "stopped-at-signal", "103"),
        "102 in": line.send(CONTROLLER, "arrived-at-place", "102"),
        "103 admitted": line.say(CONTROLLER, "admit", "103"),
        "103 in": line.send(CONTROLLER, "arrived-at-place", "103"),
        "102 on": line.send_on("102", CONTROLLER),
        "103 granted": line.agree("103", CONTROLLER),
        "103 on": line.say(CONTROLLER, "authority", "103", station="Vác"),
        "102 arrived": line.send(CONTROLLER, "arrived", "102"),
        "103 arrived": line.send(VAC, "arrived", "103"),
    }
    return {name: at(line, entry) for name, entry in said.items()}


def sheet(line, train, desk=CONTROLLER):
    seq = next(row.seq for row in reversed(runs(line)) if row.train == train)
    readable = [each for each in line.links.values() if desk in each.ends]
    return sheet_of(way_of(line.link, seq, train, readable))


def columns(sheet):
    def cell(times):
        return " ".join(f"{'-' * it.is_withdrawn}{it.hour}:{it.minute}{it.marks}" for it in times)

    return [(row.place, *map(cell, row.times), *row.crosses) for row in sheet.rows if row.place]


def test_a_crossing_fills_the_prescribed_columns_and_the_graph_has_both_trains_stand(line):
    when = cross(line)
    table = table_of(line.link, today(line), "trains")
    rows = [dict(zip([name for name, _ in table.columns], it, strict=True)) for it, _ in table.rows]
    first, second = (row for row in rows if "→" in row["Run or event"])

    def numbered(row):
        return [cell and f"{cell:%H:%M}" for name, cell in row.items() if name[0].isdigit()]

    assert [name.split()[0] for name in first if name[0].isdigit()] == ["4", "10", "11", "21", "21"]
    assert first["Run or event"] == "Vác → Szokolya → Diósjenő"
    assert numbered(first) == [when["102 granted"], None, when["102 on"], when["102 in"], None]
    steps = ("granted", "admitted", "on", "in", "arrived")
    assert numbered(second) == [when[f"103 {step}"] for step in steps]
    running_lines = " ".join(row["Run or event"] for row in rows if row not in (first, second))
    assert "You enter the station second." in running_lines
    assert "has authority to run" not in running_lines

    graph = Graph(traffic(line), SHEET, today(line).period)
    assert [each.text for each in graph.stations] == ["Vác", "Szokolya", "Diósjenő"]
    place, stays = graph.stations[1].y, []
    for path in graph.paths():
        strokes = [each for each in path.strokes if each.style == "run"]
        assert {strokes[0].y1, strokes[-1].y2} == {graph.top, graph.bottom}
        stays += [(it.x1, it.x2) for it in strokes if it.y1 == it.y2 == place]
    (came, left), (other_came, other_left) = stays
    assert came < other_came < left < other_left


def test_a_sheet_has_the_whole_way_as_far_as_its_reader_may_see(line):
    when = cross(line)
    assert columns(sheet(line, "103")) == [
        ("Diósjenő", "", "", "", ""),
        ("Szokolya", *(when[f"103 {it}"] for it in ("off", "admitted", "stopped", "in")), "102"),
        ("Vác", "", when["103 on"], "", ""),
    ]
    line.on(NORTH)
    line.send(CONTROLLER, "keys-checked", "102")
    off = line.say(CONTROLLER, "authority", "102")
    arrived = line.send(CONTROLLER, "arrived-at-place", "102")
    line.say(CONTROLLER, "key-release", "102")
    line.send(CONTROLLER, "key-release-ended", "102", name="Demo Tolató")
    line.agree("102", CONTROLLER)
    unheard = line.send(CONTROLLER, "authority", "102", station="Drégelypalánk")

    whole = sheet(line, "102")
    assert columns(whole) == [
        ("Vác", "", "", "", ""),
        ("Szokolya", "", when["102 off"], "", when["102 in"], "103"),
        ("Diósjenő", "", when["102 on"], "", ""),
        ("Nagyoroszi", "", at(line, off), "", at(line, arrived)),
        ("Drégelypalánk", "", at(line, unheard) + "?", "", ""),
    ]
    assert [order.text[:20] for order in whole.orders] == [
        "Menetrendtől eltérőe",
        "Kulcsfüggés a 102 sz",
        "Kulcsfüggés feloldás",
    ]
    assert sheet(line, "102", DREGELY).rows[0].place == "Diósjenő"
    line.on(SOUTH)
    assert columns(sheet(line, "102")) == columns(whole)
    assert columns(sheet(line, "102", VAC)) == columns(whole)[:3]


def test_a_withdrawn_authority_counts_until_it_is_read_back_and_is_then_struck_out(line):
    line.dispatch("103", CONTROLLER)
    line.say(CONTROLLER, "authority-withdrawn", "103", station="Diósjenő")
    line.bring_in("102", VAC)
    given = at(line, line.send_on("102", CONTROLLER))
    withdrawal = line.send(CONTROLLER, "authority-withdrawn", "102")
    assert columns(sheet(line, "102"))[-1] == ("Diósjenő", "", given, "", "")
    assert sheet(line, "102").orders[-1].status == "Not read back"

    line.send(CONTROLLER, "read-back-right", about=withdrawal.seq)
    assert columns(sheet(line, "102"))[-1] == ("Diósjenő", "", f"-{given}", "", "")
    never_left, standing = runs(line)
    assert (never_left.stages.authority, never_left.progress) == (None, "")
    assert (standing.stages.onward, standing.progress) == (None, "at Szokolya")


def test_a_train_that_is_stabled_has_run_whatever_becomes_of_its_request(line):
    off = line.dispatch("103", CONTROLLER)
    line.agree("103", CONTROLLER)
    line.send(CONTROLLER, "arrived-at-place", "103")
    line.say(CONTROLLER, "key-release", "103")
    line.send(CONTROLLER, "stabled", "103")
    line.send(CONTROLLER, "key-release-ended", "103", name="Demo Tolató")
    line.send(VAC, "revoke", "103")
    (run,) = runs(line)
    assert (run.text, run.progress) == ("Diósjenő → Szokolya", "")
    assert run.stages.authority.seq == off.seq
    assert "befejezve" in sheet(line, "103").orders[-1].text


def test_a_run_is_followed_through_a_new_number_a_long_stay_and_a_correction(line):
    off = line.dispatch("102", VAC)
    line.send(CONTROLLER, "arrived-at-place", "102")
    line.send(CONTROLLER, "train-renumbered", "102", other_train="902")
    line.now += timedelta(days=2)
    assert [(row.train, row.progress) for row in runs(line)] == [("902", "at Szokolya")]

    line.correct(("902", "beyond", CONTROLLER), ("104", "at_signal", CONTROLLER))
    line.send(CONTROLLER, "arrived", "902")
    line.correct(("104", "gone", ""))
    through, found = runs(line)
    assert (through.stages.authority.seq, through.times[3].act) == (off.seq, "arrived")
    assert (found.train, found.times[3], found.progress) == ("104", None, "")
    assert sheet(line, "902").trains == ["102", "902"]


@pytest.mark.any_database
def test_the_books_show_a_telephone_number_only_to_its_station_and_names_stay_text(line):
    crew = {"name": "<b>Demo</b>", "home_station": "Vác", "phone": "+36 1 000 0000"}
    line.send(CONTROLLER, "check-in", "103", place="Diósjenő", **crew)
    line.send(CONTROLLER, "keys-checked", "103")
    authority = line.say(CONTROLLER, "authority", "103")
    controller, vac = map(line.desks.browser, (CONTROLLER, VAC))

    own, other = (it.get(f"/register/{SOUTH}/check-ins").text for it in (controller, vac))
    assert "000 0000" in own
    assert "000 0000" not in other
    assert '"column-number">21<' in controller.get(f"/register/{SOUTH}").text
    book = controller.get(f"/register/{SOUTH}/sheets").text
    assert f"/sheets/{authority.seq}.pdf" in book
    assert all("&lt;b&gt;Demo" in page for page in (own, other, book))
    for address in (f"{SOUTH}/sheets/1.pdf", f"{SOUTH}/sheets/999.pdf", f"{NORTH}/sheets"):
        assert vac.get(f"/register/{address}").status_code == 404
    with translation.override("hu"):
        assert "Szokolya" in controller.get(f"/register/{SOUTH}/{authority.seq}").text
    assert "15 km/h" in controller.get(f"/orders/{SOUTH}/new?train=103", follow=True).text
    duty = controller.get("/duty").text
    assert "Szokolya–Diósjenő" in duty
    assert "Nagyoroszi–Drégelypalánk" in duty
