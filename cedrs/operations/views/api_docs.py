"""The OpenAPI schema of the REST API, and the page that shows it."""

from django.contrib.auth.decorators import login_required
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

schema = SpectacularAPIView.as_view()
page = login_required(
    SpectacularSwaggerSplitView.as_view(
        url_name="api-schema", template_name="operations/api_docs.html"
    )
)
