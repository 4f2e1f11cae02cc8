from typing import Any

from django.db import migrations, models


def name_journals(apps: Any, schema_editor: Any) -> None:
    apps.get_model("rooms", "Room").objects.update(journal=models.F("id"))


class Migration(migrations.Migration):
    dependencies = [("rooms", "0004_room_branches")]

    operations = [
        migrations.AddField(
            model_name="room",
            name="journal",
            field=models.CharField(max_length=16, null=True),
        ),
        migrations.RunPython(name_journals),
        migrations.AlterField(
            model_name="room",
            name="journal",
            field=models.CharField(editable=False, max_length=16, unique=True),
        ),
    ]
