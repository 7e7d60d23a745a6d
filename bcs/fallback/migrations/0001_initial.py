import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("network", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="IssuedForm",
            fields=[
                ("id", models.UUIDField(primary_key=True, serialize=False)),
                ("serial", models.PositiveIntegerField()),
                ("edition", models.PositiveIntegerField()),
                ("number", models.CharField(max_length=20)),
                ("fields", models.JSONField()),
                ("operator", models.CharField(max_length=320)),
                ("at", models.DateTimeField()),
                ("is_settled", models.BooleanField(default=False)),
                (
                    "link",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="network.link",
                    ),
                ),
                (
                    "station",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="network.station",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("station", "serial"), name="form_serial_per_station"
                    )
                ],
            },
        ),
    ]
