from django.db import migrations, models

import bcs.journal.lookups


class Migration(migrations.Migration):
    dependencies = [
        ("journal", "0001_initial"),
        ("network", "0002_railway_approval"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="entry",
            index=models.Index(
                condition=models.Q(
                    bcs.journal.lookups.HasPurpose(
                        "planned_closure",
                        "planned_closure_ended",
                        "unplanned_closure",
                        "unplanned_closure_ended",
                        "slow_order",
                        "slow_order_lifted",
                        "proposal",
                        "proposal_answer",
                    )
                ),
                fields=["link", "seq"],
                name="entry_lasting",
            ),
        ),
    ]
