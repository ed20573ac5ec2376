from django import template

from cedrs.accounts.models import User

register = template.Library()


@register.simple_tag
def nobody_can_log_in() -> bool:
    return not User.objects.exists()
