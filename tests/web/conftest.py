import pytest

from tests.helpers import SCENARIOS, SHEET


@pytest.fixture
def sheet(client):
    def render(request):
        response = client.post(f"{SCENARIOS}/sheet" if "base" in request else SHEET, json=request)
        assert (response.status_code, response.mimetype) == (200, "text/html"), response.text
        return response.text

    return render
