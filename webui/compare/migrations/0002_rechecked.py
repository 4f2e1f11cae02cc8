from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("compare", "0001_initial")]

    operations = [
        migrations.AddField(
            model_name="savedcomparison",
            name="format",
            field=models.PositiveSmallIntegerField(
                default=1, verbose_name="the journal format of the engine that last checked it"
            ),
        ),
        migrations.AddField(
            model_name="savedcomparison",
            name="contradiction",
            field=models.BinaryField(null=True, verbose_name="what that engine disagreed with"),
        ),
    ]
