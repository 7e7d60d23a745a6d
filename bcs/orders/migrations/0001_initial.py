import uuid

import django.core.validators
import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("journal", "0001_initial"),
        ("network", "0002_railway_approval"),
    ]

    operations = [
        migrations.CreateModel(
            name="OrderForm",
            fields=[
                (
                    "slug",
                    models.SlugField(primary_key=True, serialize=False, verbose_name="identifier"),
                ),
                ("name", models.JSONField(verbose_name="name")),
                ("source", models.CharField(blank=True, max_length=60, verbose_name="source")),
                (
                    "prescribed",
                    models.BooleanField(
                        default=False, verbose_name="the rulebook prescribes this layout"
                    ),
                ),
                (
                    "block_size",
                    models.PositiveSmallIntegerField(
                        default=50,
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="sheets in a block",
                    ),
                ),
                ("copies", models.JSONField(verbose_name="copies")),
                ("labels", models.JSONField(verbose_name="labels")),
                (
                    "texts",
                    models.JSONField(
                        blank=True,
                        default=list,
                        help_text="With none, it takes every order text that no other form lists.",
                        verbose_name="keys of its texts",
                    ),
                ),
                (
                    "cautions",
                    models.JSONField(
                        blank=True, default=dict, verbose_name="cautions, by key of text"
                    ),
                ),
                (
                    "withdrawn_by",
                    models.CharField(
                        blank=True,
                        help_text="Where an order that the driver holds is withdrawn only by another order.",
                        max_length=80,
                        verbose_name="key of the withdrawing text",
                    ),
                ),
                (
                    "rulebook",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        to="network.rulebook",
                        verbose_name="rulebook",
                    ),
                ),
            ],
            options={
                "verbose_name": "order form",
                "verbose_name_plural": "order forms",
                "ordering": ["slug"],
            },
        ),
        migrations.CreateModel(
            name="Order",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("train", models.TextField(blank=True)),
                ("date", models.TextField(blank=True)),
                ("items", models.JSONField(default=list)),
                ("changed_at", models.DateTimeField(auto_now=True)),
                ("block", models.PositiveIntegerField(null=True)),
                ("number", models.PositiveSmallIntegerField(null=True)),
                (
                    "entry",
                    models.OneToOneField(
                        null=True, on_delete=django.db.models.deletion.PROTECT, to="journal.entry"
                    ),
                ),
                (
                    "link",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="network.link"
                    ),
                ),
                (
                    "station",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="network.station"
                    ),
                ),
                (
                    "form",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, to="orders.orderform"
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("station", "block", "number"), name="order_number"
                    )
                ],
            },
        ),
    ]
