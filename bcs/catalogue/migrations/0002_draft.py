import django.core.validators
import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("catalogue", "0001_initial"),
        ("network", "0002_railway_approval"),
    ]

    operations = [
        migrations.CreateModel(
            name="Approval",
            fields=[
                (
                    "railway",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        serialize=False,
                        to="network.railway",
                    ),
                ),
                ("username", models.CharField(max_length=150)),
                ("by", models.CharField(max_length=320)),
                ("at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="Draft",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("authors", models.JSONField(default=dict)),
                ("offered", models.JSONField(default=list)),
            ],
            options={
                "verbose_name": "draft",
                "verbose_name_plural": "review and publish",
            },
        ),
        migrations.CreateModel(
            name="FieldDefinition",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "name",
                    models.CharField(
                        max_length=40,
                        unique=True,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A(?!(sender|receiver|station_a|station_b)\\Z)[a-z][a-z0-9_]*\\Z",
                                "Use small letters, digits and underscores, and not the name of a place.",
                            )
                        ],
                        verbose_name="name",
                    ),
                ),
                ("type", models.CharField(max_length=20, verbose_name="kind of value")),
                ("label", models.JSONField(blank=True, default=dict)),
                ("options", models.JSONField(blank=True, default=list)),
                (
                    "default",
                    models.CharField(blank=True, max_length=200, verbose_name="usual value"),
                ),
                (
                    "minimum",
                    models.PositiveIntegerField(
                        blank=True, null=True, verbose_name="smallest number"
                    ),
                ),
                (
                    "maximum",
                    models.PositiveIntegerField(
                        blank=True, null=True, verbose_name="largest number"
                    ),
                ),
            ],
            options={
                "verbose_name": "field",
                "verbose_name_plural": "fields",
            },
        ),
        migrations.CreateModel(
            name="MessageType",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.SlugField(max_length=80, unique=True, verbose_name="identifier")),
                (
                    "number",
                    models.CharField(
                        max_length=20,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A(?![0-9]+\\.0+\\Z)[0-9A-Za-z]+([./-][0-9A-Za-z]+)*\\Z",
                                "Write a number in letters and digits, such as 2101, 1.2 or A7.",
                            )
                        ],
                        verbose_name="number",
                    ),
                ),
                ("book", models.SlugField(default="messages", verbose_name="book")),
                ("group", models.SlugField(blank=True, verbose_name="group")),
                ("rulebooks", models.JSONField(blank=True, default=list)),
                ("act", models.CharField(default="notice", max_length=40, verbose_name="meaning")),
                ("variant", models.SlugField(blank=True, verbose_name="variant")),
                ("fields", models.JSONField(blank=True, default=list)),
                ("optional", models.JSONField(blank=True, default=list)),
                ("unspoken", models.JSONField(blank=True, default=list)),
                ("replies", models.JSONField(blank=True, default=list)),
                (
                    "source",
                    models.CharField(blank=True, max_length=120, verbose_name="rulebook section"),
                ),
                ("text", models.JSONField(blank=True, default=dict)),
                ("origin", models.JSONField(blank=True, default=dict)),
                ("retired", models.BooleanField(default=False, verbose_name="retired")),
                ("awaits_review", models.BooleanField(default=False, verbose_name="awaits review")),
            ],
            options={
                "verbose_name": "message type",
                "verbose_name_plural": "message types",
            },
        ),
        migrations.AddField(
            model_name="edition",
            name="approvals",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="edition",
            name="authors",
            field=models.JSONField(default=dict),
        ),
    ]
