from django.contrib import admin
from django.contrib.auth.admin import UserAdmin

from cedrs.accounts.forms import UnlockingPasswordForm
from cedrs.accounts.models import User

_ACCESS = ("Role", {"fields": ["role", "district", "reservoirs"]})


admin.site.register(
    User,
    UserAdmin,
    fieldsets=[*(UserAdmin.fieldsets or []), _ACCESS],
    add_fieldsets=[*UserAdmin.add_fieldsets, _ACCESS],
    list_display=["username", "role", "district", "is_active"],
    change_password_form=UnlockingPasswordForm,
)
