from typing import Any

import django.db.models.deletion
from django.db import migrations, models

from bcs.journal._clock import has_stepped_back


def read_the_clock(apps: Any, editor: object) -> None:
    """Note when each journal ends, and where its clock has stepped back so far."""
    heads, entries = (apps.get_model("journal", name).objects for name in ("Head", "Entry"))
    steps = apps.get_model("journal", "ClockStep").objects
    for head in heads.all():
        times = entries.filter(link=head.link_id).order_by("seq").values_list("seq", "at")
        for seq, at in times.iterator():
            if at and head.at and has_stepped_back(at, head.at):
                steps.create(link_id=head.link_id, seq=seq, before=head.at, after=at)
            head.at = at
        head.save(update_fields=["at"])


class Migration(migrations.Migration):
    dependencies = [
        ("journal", "0003_lasting_dangers"),
        ("network", "0004_nearby_stations"),
    ]

    operations = [
        migrations.AddField("head", "at", models.DateTimeField(null=True)),
        migrations.AddField("head", "described_in", models.JSONField(default=list)),
        migrations.CreateModel(
            name="ClockStep",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("seq", models.PositiveBigIntegerField()),
                ("before", models.DateTimeField()),
                ("after", models.DateTimeField()),
                (
                    "link",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="network.link"
                    ),
                ),
            ],
        ),
        migrations.RunPython(read_the_clock, migrations.RunPython.noop),
    ]
