import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("rooms", "0003_room_seed"),
        ("runtime", "0003_give_space_back"),
    ]

    operations = [
        migrations.CreateModel(
            name="Narrations",
            fields=[
                (
                    "room",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        serialize=False,
                        to="rooms.room",
                    ),
                ),
                ("data", models.TextField()),
            ],
        ),
    ]
