from django.apps import AppConfig


class TimetableConfig(AppConfig):
    name = "bcs.timetable"

    def ready(self) -> None:
        from bcs.network._changing import WATCHERS
        from bcs.network.hooks import LINK_CHECKS
        from bcs.timetable._versions import following, objections_to_saving

        WATCHERS.append(following)
        LINK_CHECKS.append(objections_to_saving)
