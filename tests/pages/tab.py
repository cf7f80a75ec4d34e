"""A tab of the dashboard without a browser: Streamlit's AppTest, worked by labels as a user would.

`Tab("/plan").upload("day.csv", text).problem` is the problem that a page makes of a file.
"""

import html
import json
import re
import sys
import time
import tomllib
from pathlib import Path
from unittest.mock import MagicMock, patch
from urllib.parse import parse_qsl, urlencode

from streamlit.components.v2.bidi_component.main import _make_trigger_id
from streamlit.components.v2.component_manager import BidiComponentManager
from streamlit.components.v2.component_registry import BidiComponentDefinition
from streamlit.proto.WidgetStates_pb2 import WidgetState
from streamlit.runtime import Runtime
from streamlit.testing.v1 import AppTest
from streamlit.testing.v1.element_tree import Widget
from streamlit.testing.v1.util import patch_config_options
from streamlit.util import calc_hash

from mtsp_dashboard import server
from tests.processes import PATIENCE_SECONDS

CONFIG = dict(server._flattened(tomllib.loads((server._LOOK / "config.toml").read_text("utf-8"))))
_TEXTS = ("markdown", "caption", "header", "subheader", "code", "error", "warning", "info", "success")
_MARKUP = re.compile(r"\\(.)|:[\w-]+\[|\](?:\{.*?\})?|\*\*|`|\u2060|:material/\w+:")


def plain(markdown):
    """What a reader sees of it."""
    unspaced = re.sub("&(nb|en)sp;", " ", markdown)
    return " ".join(_MARKUP.sub(lambda found: found[1] or "", unspaced).split())


def _untagged(markup):
    return " ".join(html.unescape(re.sub(r"(?s)<style.*?</style>|<.*?>", " ", markup)).split())


class Tab:
    """Each action draws the page again, fails if that raises, and returns the tab."""

    def __init__(self, address="/", config=()):
        self.app = AppTest.from_file(
            Path(server.__file__).with_name("app.py"), default_timeout=PATIENCE_SECONDS
        )
        self.app._bidi_component_manager = components = BidiComponentManager()
        # It registers itself on import, when there was no runtime yet.
        components.register(BidiComponentDefinition("mtsp_chart", js="export default () => {}"))
        self._runtime, self._config, self._held = MagicMock(spec=Runtime), CONFIG | dict(config), {}
        self._runtime.is_active_session = lambda _session: True
        self._runtime.get_client.return_value = None  # No cookies.
        page, _, query = address.removeprefix("/").partition("?")
        self.go_to_page(page or "solve", query)

    def draw(self, *events):
        # AppTest knows nothing of open panels, edited cells and the events of components.
        states = self.app._tree.get_widget_states()
        states.widgets.extend([*self._held.values(), *events])
        main = sys.modules["__main__"]
        with (
            patch("streamlit.testing.v1.app_test.MagicMock", lambda spec: self._runtime),
            patch_config_options(self._config),
        ):
            self.app._run(states)
        sys.modules["__main__"] = main
        drawn = {getattr(node.proto, "id", None) for node in (*self.app.expander, *self.app.data_editor)}
        self._held = {name: state for name, state in self._held.items() if name in drawn}
        assert not self.app.exception, "\n".join(
            [*(fault := self.app.exception[0]).stack_trace, fault.message]
        )
        return self

    def go_to_page(self, page, query=""):
        self.app.query_params = dict(parse_qsl(query))
        self.app._page_hash = calc_hash(page)  # AppTest's own way knows only pages that are files.
        return self.draw()

    def wait_for(self, words):
        return self.wait_until(lambda: words in self.text)

    def wait_until(self, condition):
        """For work in the background, which a browser would poll for."""
        began = time.monotonic()
        while not condition():
            waited = time.monotonic() - began
            assert waited < PATIENCE_SECONDS, self.text
            time.sleep(min(0.15 + waited / 3, 1))  # Each drawing takes time from that work.
            self.draw()
        return self

    def widgets(self, label):
        """Those with this key or label, or else those whose label begins so."""
        every = [(plain(node.label), node) for node in self.app if isinstance(node, Widget)]
        exact = [node for own, node in every if label in (own, node.key)]
        return exact or [node for own, node in every if own.startswith(label)]

    def widget(self, label, nth=0):
        found = self.widgets(label)
        assert found, f"No {label!r} on: {self.text}"
        return found[nth]

    def press(self, label, nth=0):
        self.widget(label, nth).click()
        return self.draw()

    def set(self, label, value, nth=0):
        """A field of a form counts once the form's button is pressed."""
        widget = self.widget(label, nth).set_value(value)
        return self if widget.proto.form_id else self.draw()

    def pick(self, label, start):
        """The option that begins so."""
        return self.set(label, next(one for one in self.widget(label).options if one.startswith(start)))

    def upload(self, file, data=None, to="source_upload"):
        """A path, or a name and its text or bytes."""
        data = file.read_bytes() if data is None else data.encode() if isinstance(data, str) else data
        return self.set(to, (Path(file).name, data, ""))

    def unfold(self, title):
        (panel,) = (panel for panel in self.app.expander if panel.label == title)
        self._held[panel.proto.id] = WidgetState(id=panel.proto.id, bool_value=True)
        return self.draw()

    def edit_cell(self, row, column, value):
        (table,) = self.app.data_editor
        edits = {"edited_rows": {row: {column: value}}, "added_rows": [], "deleted_rows": []}
        self._held[table.proto.id] = WidgetState(id=table.proto.id, string_value=json.dumps(edits))
        return self.draw()

    def send(self, component, event, value):
        """As a component's script does."""
        trigger = _make_trigger_id(self.app.get_by_key(component).proto.id, "events")
        events = json.dumps([{"event": event, "value": value}])
        return self.draw(WidgetState(id=trigger, json_trigger_value=events))

    def click_on(self, customdata, chart="routes", x=0, y=0):
        return self.send(chart, "click", {"x": x, "y": y, "customdata": customdata})

    def download(self, label):
        button, files = self.widget(label).proto, self._runtime.media_file_mgr
        address = button.url or files.execute_deferred(button.deferred_file_id)
        return files._storage.get_file(Path(address).name).content

    def data_of(self, component):
        return json.loads(self.app.get_by_key(component).proto.json)

    def figure(self, chart):
        return json.loads(self.app.get_by_key(chart).proto.bytes.split(b"\n")[1])

    def metric(self, label):
        (found,) = (plain(metric.value) for metric in self.app.metric if metric.label == label)
        return found

    def length(self, label):
        return float(self.metric(label).split()[0].replace(",", ""))

    def rows(self, key):
        """The cells of the table in a container."""
        (table,) = self.app.get_by_key(key).get("html")
        rows = re.findall("<tr>(<td.*?)</tr>", table.proto.body)
        return [list(map(_untagged, row.split("</td>")[:-1])) for row in rows]

    def text_in(self, key):
        return self._text(self.app.get_by_key(key))

    @property
    def text(self):
        """All that is written on the page, but for the labels of its controls."""
        return self._text(self.app)

    @property
    def alerts(self):
        return " ".join(plain(node.value) for node in self.app if node.type in ("error", "warning"))

    @property
    def page(self):
        return self.app._registered_pages[self.app._finished_page_script_hash]["page_name"].lower()

    @property
    def address(self):
        return f"/{self.page}?{urlencode(self.app.query_params, doseq=True)}"

    @property
    def source(self):
        """The page's document. Its `complaint` says why a file or a choice was refused."""
        return self.app.session_state["desk.plan" if self.page == "plan" else "desk.solve"].document

    @property
    def problem(self):
        assert not self.source.complaint, self.source.complaint
        return self.source.problem

    def _text(self, block):
        def words(node):
            if node.type == "html":
                return _untagged(node.proto.body)
            if node.type == "bidi_component" and node.key == "roster":
                return _untagged(self.data_of("roster"))
            return plain(node.value) if node.type in _TEXTS else ""

        return "\n".join(filter(None, map(words, block)))
