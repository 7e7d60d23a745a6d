from datetime import timedelta

from bcs.timetable._schedule import Schedule


def clock(text):
    hours, minutes = text.split(":")
    return timedelta(hours=int(hours), minutes=int(minutes))


def planned(train, departs, origin="hodos", minutes=7, **details):
    start = clock(departs)
    arrives = start + timedelta(minutes=minutes)
    return Schedule(train=train, origin=origin, departs=start, arrives=arrives, **details)
