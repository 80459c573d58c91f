"""deploy/oauth2-proxy.cfg in front of the service, with a mock OpenID Connect provider, all on loopback.

`.ci/sign-on` installs the two programs and runs this. `make test` does not.
"""

import secrets
import subprocess
from contextlib import ExitStack, contextmanager
from types import SimpleNamespace
from urllib.parse import parse_qs, urlsplit

import pytest
import requests

from deadhead.app import create_app
from deadhead.ops.settings import Settings
from tests.helpers import CASE, REGISTER, XLSX, case, q, tool
from tests.servers import BIN, ENVIRONMENT, ROOT, Service, answers, free_port, wait_until

ENGINEER = "engineer@example.com"


@contextmanager
def running(command, ready_url, log, environment=ENVIRONMENT):
    with log.open("w") as out, subprocess.Popen(command, stdout=out, stderr=out, env=environment) as process:
        try:
            wait_until(lambda: process.poll() is not None or answers(ready_url), command[0])
            assert process.poll() is None, log.read_text()
            yield
        finally:
            process.terminate()


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """The shipped configuration, with only its addresses changed."""
    folder, provider_port, port = tmp_path_factory.mktemp("sign-on"), free_port(), free_port()
    provider, url = f"http://127.0.0.1:{provider_port}", f"http://127.0.0.1:{port}"
    with ExitStack() as stack:
        service = stack.enter_context(Service(folder, caller_header="X-Forwarded-Email"))
        command = [tool("oidc-provider-mock"), "--port", str(provider_port)]
        stack.enter_context(
            running(command, f"{provider}/.well-known/openid-configuration", folder / "provider.log")
        )
        configuration = (ROOT / "deploy/oauth2-proxy.cfg").read_text()
        for old, new in (
            ("https://login.example.com", provider),
            ("https://deadhead.example.com", url),
            ("127.0.0.1:4180", f"127.0.0.1:{port}"),
            ("http://127.0.0.1:8000", service.url),
        ):
            assert old in configuration
            configuration = configuration.replace(old, new)
        (folder / "proxy.cfg").write_text(configuration)
        secret = {f"OAUTH2_PROXY_{name}_SECRET": secrets.token_hex(16) for name in ("CLIENT", "COOKIE")}
        command = [tool("oauth2-proxy"), "--config", folder / "proxy.cfg"]
        stack.enter_context(running(command, f"{url}/ping", folder / "proxy.log", ENVIRONMENT | secret))
        yield SimpleNamespace(url=url, provider=provider, service=service, log=folder / "proxy.log")


def sign_on(site, email):
    """Do what a browser does. Return the proxy's last answer, and its cookies for further requests."""
    start = requests.get(site.url, allow_redirects=False)
    assert start.headers["Location"].startswith(site.provider)
    back = requests.post(start.headers["Location"], {"sub": email}, allow_redirects=False).headers["Location"]
    # As a plain dict, the cookies are sent over HTTP although they are marked Secure.
    done = requests.get(back, cookies=start.cookies.get_dict(), allow_redirects=False)
    return done, done.cookies.get_dict()


def token(site, email, client="deadhead"):
    asked = {"client_id": client, "redirect_uri": f"{site.url}/unused"}
    query = asked | {"response_type": "code", "scope": "openid email"}
    back = requests.post(
        f"{site.provider}/oauth2/authorize", {"sub": email}, params=query, allow_redirects=False
    )
    (code,) = parse_qs(urlsplit(back.headers["Location"]).query)["code"]
    form = asked | {"grant_type": "authorization_code", "code": code}
    return requests.post(f"{site.provider}/oauth2/token", form, auth=(client, "any")).json()["id_token"]


def test_without_sign_on_no_request_reaches_the_service(site):
    before = site.service.log()
    for rule in create_app(Settings()).url_map.iter_rules():
        if "POST" in rule.methods:
            assert requests.post(site.url + rule.rule, json=case(), allow_redirects=False).status_code == 401
        else:
            assert requests.get(site.url + rule.rule, allow_redirects=False).status_code in (302, 401)
    assert site.service.log() == before


def test_an_engineer_signs_on_and_is_named_in_the_log(site):
    done, cookies = sign_on(site, ENGINEER)
    assert (done.status_code, done.headers["Location"]) == (302, "/")
    assert "<title>" in requests.get(site.url, cookies=cookies, allow_redirects=False).text
    trace = "0af7651916cd43dd8448eb211c80319c"
    headers = {"X-Forwarded-Email": "other@example.com", "traceparent": f"00-{trace}-b7ad6b7169203331-01"}
    result = requests.post(site.url + CASE, json=case(), cookies=cookies, headers=headers).json()
    assert result["max_blocked_discharge_pressure"] == q(69.64, "psig")
    line = site.service.log()[-1]
    assert (line["caller"], line["trace_id"]) == (ENGINEER, trace)


def test_a_pump_list_passes_through_and_its_query_is_not_logged(site):
    _, cookies = sign_on(site, ENGINEER)
    pumps = (ROOT / "tests/files/samples/lists/clean.xls").read_bytes()
    workbook = requests.post(site.url + REGISTER, pumps, cookies=cookies, headers={"Accept": XLSX})
    assert workbook.content.startswith(b"PK")
    assert requests.post(f"{site.url}{REGISTER}?sheet=HUSH", pumps, cookies=cookies).status_code == 422
    assert "HUSH" not in site.log.read_text()


def test_someone_from_another_domain_is_refused(site):
    done, cookies = sign_on(site, "visitor@example.org")
    assert done.status_code == 403
    assert requests.post(site.url + CASE, json=case(), cookies=cookies).status_code == 401


def test_a_program_passes_the_verification_set_with_a_token(site):
    environment = ENVIRONMENT | {"DEADHEAD_API_KEY": token(site, "moc@example.com")}
    run = subprocess.run([BIN / "deadhead", "verify", site.url], env=environment, capture_output=True)
    assert run.returncode == 0, run.stdout
    assert site.service.log()[-1]["caller"] == "moc@example.com"


def test_a_token_for_another_application_is_refused(site):
    headers = {"Authorization": f"Bearer {token(site, ENGINEER, client='another')}"}
    assert requests.post(site.url + CASE, json=case(), headers=headers).status_code == 401
