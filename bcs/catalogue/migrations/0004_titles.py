from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("catalogue", "0003_exchange"),
    ]

    operations = [
        migrations.AddField(
            model_name="draft",
            name="offered_words",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="messagetype",
            name="search",
            field=models.JSONField(blank=True, default=dict),
        ),
        migrations.AddField(
            model_name="messagetype",
            name="title",
            field=models.JSONField(blank=True, default=dict),
        ),
    ]
