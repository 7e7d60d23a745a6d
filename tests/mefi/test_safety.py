"""What the line does beyond an ordinary day: work in a closure, and a train on the other link."""

from tests.mefi.line import CONTROLLER, NORTH, SOUTH, VAC


def offered(line, desk):
    return [each["key"] for each in line.seen(desk)["offers"]]


def test_a_work_vehicle_enters_a_closed_section_by_messages_that_say_so(line):
    section = {"between": "Vác", "and": "Szokolya"}
    line.prepare("902", VAC)
    assert line.refused(VAC, "request-into-closure", "902").code == "section_not_closed"
    line.send(VAC, "planned-closure", order="7", **section)
    line.send(VAC, "request-into-closure", "902")
    assert line.refused(CONTROLLER, "grant", "902").code == "wrong_reply"
    assert "mefi-grant-into-closure" in offered(line, CONTROLLER)
    line.send(CONTROLLER, "grant-into-closure", "902", limit="signal")
    assert line.refused(VAC, "authority", "902", limit="signal").code == "line_closed"
    assert "mefi-authority-into-closure" in offered(line, VAC)
    line.say(VAC, "authority-into-closure", "902", limit="signal")
    line.send(VAC, "departed", "902")
    assert line.refused(VAC, "request-into-closure", "904").code == "section_held"
    assert "mefi-set-back" in offered(line, VAC)

    line.send(CONTROLLER, "unplanned-closure", **section)
    assert line.refused(CONTROLLER, "admit", "902").code == "line_closed"
    line.send(CONTROLLER, "unplanned-closure-ended", **section)
    line.say(CONTROLLER, "admit", "902")
    line.send(VAC, "planned-closure-ended", order="7", **section)
    assert line.headlines() == ["occupied", "granted", "free"]
    line.send(VAC, "set-back", "902", station="Vác")
    assert line.headlines() == ["free"] * 3


def test_an_ordinary_train_is_not_offered_the_way_into_a_closure(line):
    line.prepare("103", CONTROLLER)
    line.send(CONTROLLER, "unplanned-closure", between="Diósjenő", **{"and": "Szokolya"})
    assert not any("authority" in key for key in offered(line, CONTROLLER))


def test_a_closure_is_not_taken_on_the_wrong_link(line):
    refusal = line.refused(VAC, "unplanned-closure", between="Nagyoroszi", **{"and": "Diósjenő"})
    assert "Diósjenő–Nagyoroszi" in refusal.detail
    line.send(VAC, "unplanned-closure", between="Nagyoroszi", **{"and": "Vác"})
    assert line.headlines() == ["closed", "free", "closed"]


def test_a_train_runs_the_whole_line_on_one_check_in_but_is_on_one_link_at_a_time(line):
    line.bring_in("102", VAC)
    line.on(NORTH)
    line.send(CONTROLLER, "keys-checked", "102")
    for key in ("authority", "key-release"):
        said = line.refused(CONTROLLER, key, "102").detail
        assert all(each in said for each in ("102", "Nagyoroszi", "Szokolya", "(MEFI 3.9)"))
    line.on(SOUTH)
    line.send_on("102", CONTROLLER)
    line.send(CONTROLLER, "arrived", "102")
    line.on(NORTH)
    line.say(CONTROLLER, "authority", "102")
