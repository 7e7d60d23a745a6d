"""Timetable files, and a link that needs no database."""

import zipfile
from datetime import date, timedelta

from bcs.network.models import Link, Rulebook, Station
from bcs.timetable._reading import read_timetable

LINK = Link(
    rulebook=Rulebook(),
    zone="Europe/Ljubljana",
    station_a=Station(slug="hodos", name="Hodoš", names={"hu": "Hodos"}),
    station_b=Station(slug="oriszentpeter", name="Őriszentpéter", names={"sl": "Šentpeter"}),
)
WEEK = "monday,tuesday,wednesday,thursday,friday,saturday,sunday"
CALLS = "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
FEED = {
    "agency": "agency_id,agency_name,agency_timezone\nA,Made-up Rail,Europe/Budapest\n",
    "stops": "stop_id,stop_name\nH,Hodos\nX,Halt\nO,Őriszentpéter vasútállomás\nZ,Zalalövő\n",
    "routes": "route_id,route_short_name,route_type\nR,Local,2\n",
    "trips": "route_id,service_id,trip_id,trip_short_name\nR,S,t1,246\n",
    "calendar": f"service_id,{WEEK},start_date,end_date\nS,1,1,1,1,1,0,0,20960305,20960330\n",
    "stop_times": CALLS + "t1,8:00:00,8:10:00,H,1\nt1,,,X,2\nt1,8:17:00,8:20:00,O,3\n",
}


def read(path, stops=None, progress=None):
    return read_timetable(LINK, path, path.name, stops or {}, progress)


def feed(folder, inside="", encoding="utf-8", **files):
    """A zip with one train, 246, but for these files. None leaves one out."""
    with zipfile.ZipFile(path := folder / "feed.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in (FEED | files).items():
            if text is not None:
                archive.writestr(f"{inside}{name}.txt", text.encode(encoding))
    return path


def runs(reading):
    def clock(time):
        return "{}:{:02}".format(*divmod(time // timedelta(minutes=1), 60))

    return [
        f"{each.train} {each.origin} {clock(each.departs)} {clock(each.arrives)}"
        for each in reading.schedules
    ]


def days_in_march(schedule):
    """Of 2096, when the 5th is a Monday."""
    return [day for day in range(1, 32) if schedule.runs_on(date(2096, 3, day))]
