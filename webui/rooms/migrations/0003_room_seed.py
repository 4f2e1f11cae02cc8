from django.db import migrations, models

import webui.rooms.models


class Migration(migrations.Migration):
    dependencies = [("rooms", "0002_start_link")]

    operations = [
        migrations.AddField(
            model_name="room",
            name="seed",
            field=models.PositiveIntegerField(
                db_default=0,
                default=webui.rooms.models.new_seed,
                editable=False,
                verbose_name="bots’ seed",
            ),
        ),
    ]
