from django.db import migrations, models

import bcs.journal.lookups


class Migration(migrations.Migration):
    dependencies = [
        ("journal", "0002_lasting_index"),
        ("network", "0002_railway_approval"),
    ]

    operations = [
        migrations.RemoveIndex(
            model_name="entry",
            name="entry_lasting",
        ),
        migrations.AddIndex(
            model_name="entry",
            index=models.Index(
                condition=models.Q(
                    bcs.journal.lookups.HasPurpose(
                        "closed_elsewhere",
                        "danger_over",
                        "emergency",
                        "planned_closure",
                        "planned_closure_ended",
                        "slow_order",
                        "slow_order_lifted",
                        "station_incident",
                        "stop_train",
                        "unplanned_closure",
                        "unplanned_closure_ended",
                        "proposal",
                        "proposal_answer",
                        finely=True,
                    )
                ),
                fields=["link", "seq"],
                name="entry_lasting",
            ),
        ),
    ]
