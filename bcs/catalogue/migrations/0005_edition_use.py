import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("catalogue", "0004_titles")]

    operations = [
        migrations.CreateModel(
            name="EditionUse",
            fields=[
                (
                    "edition",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="use",
                        serialize=False,
                        to="catalogue.edition",
                    ),
                ),
            ],
        ),
    ]
