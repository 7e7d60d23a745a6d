import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("fallback", "0001_initial"),
        ("network", "0002_railway_approval"),
    ]

    operations = [
        migrations.CreateModel(
            name="Repetition",
            fields=[
                ("id", models.UUIDField(primary_key=True, serialize=False)),
                ("twin", models.PositiveBigIntegerField()),
                ("sender", models.CharField(max_length=50)),
                ("edition", models.PositiveIntegerField()),
                ("number", models.CharField(max_length=20)),
                ("fields", models.JSONField()),
                ("channel", models.CharField(max_length=10)),
                ("signed_by", models.TextField(blank=True)),
                ("happened_at", models.DateTimeField()),
                (
                    "link",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="network.link",
                    ),
                ),
            ],
            options={
                "indexes": [
                    models.Index(fields=["link", "happened_at"], name="repetition_by_time")
                ],
            },
        ),
    ]
