"""A stand-in for a person at the upload pages."""

import re

from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils.html import strip_tags

from tests.support.district import logged_in

SHEET = """Date,Site,Boat no,Species,Weight (kg)
1/6/2021,Dam,HB-1,TLM,2.5
1/6/2021,Dam,HB-1,FSS,3.5
1/7/2021,Dam,HB-2,TLM,8"""


class Desk:
    """``page`` is the response that the person is looking at."""

    def __init__(self, user):
        self.client = logged_in(user)

    def upload(self, **contents):
        """``march_csv="…"`` is the file march.csv."""
        files = [
            SimpleUploadedFile(
                ".".join(name.rsplit("_", 1)), one.encode() if isinstance(one, str) else one
            )
            for name, one in contents.items()
        ]
        self.page = self.client.post("/upload/", {"files": files}, follow=True)
        self.url = self.page.request["PATH_INFO"]
        return self

    def reload(self):
        self.page = self.client.get(self.url)
        return self

    def posted(self, action, match=None, **choices):
        """What the browser sends. ``match`` is by the name that a question is about."""
        form = self.page.context["form"]
        values = {field.name: field.value() for field in form} | choices
        for written, meant in (match or {}).items():
            (field,) = (f for f in form if f.name.startswith("match_") and f.label == written)
            values[field.name] = meant
        digest = re.search(r'name="digest" value="(\w*)"', self.page.text)[1]
        return {k: v for k, v in values.items() if v} | {"action": action, "digest": digest}

    def press(self, action, match=None, **choices):
        return self.send(self.posted(action, match, **choices))

    def send(self, posted):
        self.page = self.client.post(self.url, posted, follow=True)
        return self

    @property
    def text(self):
        shown = re.sub(r"<(select|datalist).*?</\1>", "", self.page.text, flags=re.DOTALL)
        return " ".join(strip_tags(shown.replace("<", " <")).replace("&quot;", '"').split())

    @property
    def may_import(self):
        return 'value="import"' in self.page.text
