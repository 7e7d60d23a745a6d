import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("network", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Entry",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("seq", models.PositiveBigIntegerField()),
                ("uuid", models.UUIDField(unique=True)),
                ("kind", models.CharField(max_length=30)),
                ("sender", models.CharField(max_length=50)),
                ("receiver", models.CharField(max_length=50)),
                ("username", models.CharField(max_length=150)),
                ("operator", models.CharField(max_length=320)),
                ("at", models.DateTimeField()),
                ("happened_at", models.DateTimeField()),
                ("about", models.PositiveBigIntegerField(null=True)),
                ("number", models.CharField(blank=True, max_length=20)),
                ("train", models.CharField(blank=True, max_length=6)),
                ("data", models.JSONField()),
                ("hash", models.CharField(max_length=64)),
                (
                    "link",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="network.link",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "entries",
            },
        ),
        migrations.CreateModel(
            name="Head",
            fields=[
                (
                    "link",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        serialize=False,
                        to="network.link",
                    ),
                ),
                ("seq", models.PositiveBigIntegerField(default=0)),
                ("hash", models.CharField(blank=True, max_length=64)),
                ("state", models.JSONField(default=dict)),
            ],
        ),
        migrations.CreateModel(
            name="Unacknowledged",
            fields=[
                (
                    "entry",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        serialize=False,
                        to="journal.entry",
                    ),
                ),
                ("seq", models.PositiveBigIntegerField()),
                ("receiver", models.CharField(max_length=50)),
                ("delivered_at", models.DateTimeField(null=True)),
                (
                    "link",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        to="network.link",
                    ),
                ),
            ],
        ),
        migrations.AddIndex(
            model_name="entry",
            index=models.Index(fields=["link", "happened_at"], name="entry_by_time"),
        ),
        migrations.AddIndex(
            model_name="entry",
            index=models.Index(fields=["link", "about"], name="entry_by_subject"),
        ),
        migrations.AddIndex(
            model_name="entry",
            index=models.Index(fields=["link", "train", "seq"], name="entry_by_train"),
        ),
        migrations.AddConstraint(
            model_name="entry",
            constraint=models.UniqueConstraint(fields=("link", "seq"), name="entry_seq_per_link"),
        ),
        migrations.AddIndex(
            model_name="unacknowledged",
            index=models.Index(fields=["receiver", "link", "seq"], name="unacknowledged_by_desk"),
        ),
    ]
