"""Two visitors of a dashboard that is served to others, each speaking to it as a browser does."""

import hashlib
import re
from contextlib import ExitStack, closing
from http.client import HTTPConnection
from http.cookies import SimpleCookie
from urllib.parse import urlsplit

import pytest
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.RootContainer_pb2 import RootContainer
from websockets.sync.client import connect

from mtsp.io.plans import store
from tests.browser.driver import serving
from tests.pages.tab import plain
from tests.processes import PATIENCE_SECONDS

COOKIE, OLD_TOKEN = "mtsp_visitor", "5e" * 16


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("served")


@pytest.fixture(scope="module")
def host(folder):
    with serving(folder, "--allow-host", "plans.test") as server:
        yield urlsplit(server.url).netloc
        assert "Traceback" not in server.log.read_text()


def get(host, path="/", **headers):
    with closing(HTTPConnection(host)) as connection:
        connection.request("GET", path, headers={"Accept": "text/html"} | headers)
        return connection.getresponse()


def cookie_in(response):
    return SimpleCookie(response.getheader("Set-Cookie", "")).get(COOKIE)


class Browser(ExitStack):
    """With one tab. It keeps the cookie that the server sets, and runs no script."""

    def __init__(self, host, **headers):
        super().__init__()
        self._host, self._headers = host, headers

    def open(self, query=""):
        self.close()
        cookie = cookie_in(get(self._host, f"/?{query}", **self._headers))
        self._headers, self.query = {"Cookie": f"{COOKIE}={cookie.value}"}, query
        address = f"ws://{self._host}/_stcore/stream"
        socket = connect(address, additional_headers=self._headers, proxy=None, max_size=None)
        self._socket = self.enter_context(socket)
        return self._draw()

    def use(self, label, **value):
        return self._draw({"id": self._widget(label).id, **value})

    def number(self, label):
        field = self._widget(label)
        return field.value if field.set_value else field.default

    def plans(self):
        """The names in the Plans dialog."""
        self.use("Plans", trigger_value=True)
        texts = (getattr(part, "body", "") for where, part in self._shown if where == RootContainer.EVENT)
        return [plain(name) for text in texts for name in re.findall(r"\*\*(.*?)\*\*", text)]

    def _widget(self, label):
        (widget,) = (part for _, part in self._shown if getattr(part, "label", None) == label)
        return widget

    def _draw(self, *widgets):
        rerun = {"query_string": self.query, "widget_states": {"widgets": widgets}}
        self._socket.send(BackMsg(rerun_script=rerun).SerializeToString())
        while True:
            message = ForwardMsg.FromString(self._socket.recv(PATIENCE_SECONDS))
            element, kind = message.delta.new_element, message.WhichOneof("type")
            if kind == "new_session":
                self._shown = []
            elif kind == "page_info_changed":
                self.query = message.page_info_changed.query_string
            elif part := element.WhichOneof("type"):
                assert part != "exception", element.exception
                self._shown.append((message.metadata.delta_path[0], getattr(element, part)))
            elif kind == "script_finished" and message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY:
                return self


def test_each_lists_only_their_own_plans_and_anothers_address_leads_to_a_copy(host, folder, monkeypatch):
    with Browser(host, Cookie=f"{COOKIE}={OLD_TOKEN}") as ann, Browser(host) as bo:
        address = ann.open("sample=ring60").use("Salesmen", double_value=7).query
        assert re.fullmatch("plan=[0-9a-f]{32}", address)
        assert bo.open("sample=figure1").use("Salesmen", double_value=4).plans() == ["figure1"]
        assert ann.plans() == ["ring60"]

        assert bo.open(address).number("Salesmen") == 7
        assert bo.plans() == ["figure1"]
        assert bo.open(address).use("Salesmen", double_value=9).query != address
        assert bo.plans() == ["ring60 (copy)", "figure1"]
        assert ann.open(address).number("Salesmen") == 7
        assert ann.plans() == ["ring60"]
    # Stores that are in use know their visitors by this.
    monkeypatch.setenv("MTSP_HOME", str(folder / "home"))
    assert [plan.name for plan in store.recent(hashlib.sha256(OLD_TOKEN.encode()).hexdigest())] == ["ring60"]


def test_the_server_sets_the_cookie_for_long_and_where_no_proxy_may_keep_it(host):
    page = get(host, "/plan")
    cookie = cookie_in(page)
    assert cookie["httponly"]
    assert (cookie["path"], cookie["samesite"], int(cookie["max-age"])) == ("/", "lax", 400 * 86_400)
    assert "private" in page.getheader("Cache-Control")
    icon = get(host, "/favicon.png", Accept="image/*")
    assert (icon.status, cookie_in(icon)) == (200, None)


def test_a_cookie_that_a_browser_has_is_renewed_even_with_a_cached_page_and_a_damaged_one_replaced(host):
    known = {"If-None-Match": get(host).getheader("ETag")}
    again = get(host, Cookie=f"{COOKIE}={OLD_TOKEN}", **known)
    assert (again.status, cookie_in(again).value) == (304, OLD_TOKEN)
    assert re.fullmatch("[0-9a-f]{32}", cookie_in(get(host, Cookie=f"{COOKIE}=5e")).value)
