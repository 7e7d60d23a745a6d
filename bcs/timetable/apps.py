from django.apps import AppConfig


class TimetableConfig(AppConfig):
    name = "bcs.timetable"
