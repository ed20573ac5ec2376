"""No table changes. Triggers are put on anew after any migration, and this makes sure of one."""

from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("yearbook", "0001_initial")]
