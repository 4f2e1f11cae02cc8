import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("rooms", "0003_room_seed")]

    operations = [
        migrations.AddField(
            model_name="room",
            name=name,
            field=models.ForeignKey(
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="rooms.room",
            ),
        )
        for name in ("branched_from", "moved_to")
    ]
