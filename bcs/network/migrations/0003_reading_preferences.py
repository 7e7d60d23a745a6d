import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("network", "0002_railway_approval"),
    ]

    operations = [
        migrations.AddField(
            model_name="operator",
            name="hears_messages",
            field=models.BooleanField(
                default=False,
                help_text="At the desk, with this computer's own voices. The alarm sounds as well.",
                verbose_name="read arriving messages aloud",
            ),
        ),
        migrations.AddField(
            model_name="operator",
            name="reading_language",
            field=models.ForeignKey(
                blank=True,
                help_text="Sentences are shown in it first. If empty, in the interface's language.",
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="network.language",
                verbose_name="language of sentences",
            ),
        ),
    ]
