from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [
        ("catalogue", "0002_draft"),
    ]

    operations = [
        migrations.CreateModel(
            name="Exchange",
            fields=[],
            options={
                "verbose_name": "import and export",
                "verbose_name_plural": "import and export",
                "proxy": True,
                "indexes": [],
                "constraints": [],
            },
            bases=("catalogue.draft",),
        ),
    ]
