import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("rooms", "0005_room_journal"),
        ("runtime", "0004_narrations"),
    ]

    operations = [
        migrations.AlterField(
            model_name="entry",
            name="room",
            field=models.ForeignKey(
                db_constraint=False,
                db_index=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="entries",
                to="rooms.room",
                to_field="journal",
            ),
        ),
        migrations.AlterField(
            model_name="snapshot",
            name="room",
            field=models.OneToOneField(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                primary_key=True,
                serialize=False,
                to="rooms.room",
                to_field="journal",
            ),
        ),
        migrations.AlterField(
            model_name="snapshotpart",
            name="room",
            field=models.ForeignKey(
                db_constraint=False,
                db_index=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                to="rooms.room",
                to_field="journal",
            ),
        ),
    ]
