"""The timetables in the admin. Plain views: they show versions, which no ModelAdmin edits."""
