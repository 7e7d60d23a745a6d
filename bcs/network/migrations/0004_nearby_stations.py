from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("network", "0003_reading_preferences"),
    ]

    operations = [
        migrations.AddField(
            model_name="link",
            name="nearby",
            field=models.CharField(
                blank=True,
                help_text="With commas between them. They are suggested while an operator types.",
                max_length=2000,
                verbose_name="other stations that its messages name",
            ),
        ),
    ]
