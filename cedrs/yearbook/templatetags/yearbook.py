from django import template

from cedrs.accounts.templatetags.accounts import nobody_can_log_in
from cedrs.yearbook.releases import standing_of

register = template.Library()
register.simple_tag(standing_of)
# Released here in 0.1.0. Our own templates load it from `accounts`.
register.simple_tag(nobody_can_log_in)
