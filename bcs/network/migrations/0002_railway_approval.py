from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("network", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="railway",
            name="must_approve",
            field=models.BooleanField(
                default=False,
                help_text="A change that concerns this railway's links is published only after one of its editors has approved it.",
                verbose_name="approves catalogue changes",
            ),
        ),
    ]
