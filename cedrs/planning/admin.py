from django.contrib import admin
from simple_history.admin import SimpleHistoryAdmin

from cedrs.planning.forms import RulesForm
from cedrs.planning.models import CalendarRules, DayOff

admin.site.register(
    CalendarRules, SimpleHistoryAdmin, form=RulesForm, fields=["reservoir", *RulesForm.Meta.fields]
)
admin.site.register(
    DayOff, SimpleHistoryAdmin, list_display=["first_day", "last_day", "name", "reservoir"]
)
