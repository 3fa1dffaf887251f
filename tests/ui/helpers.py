"""Reading and working a page that `visit` opened."""

import html
import json
import re
from pathlib import Path

from trbot.ui.work.jobs import UNEXPECTED

FILES = Path(__file__).parents[1] / "scenario" / "files"


def text_of(app):
    """What the page says, as a reader sees it."""
    marked_up = [element.proto.body for element in app.get("html") if "<style>" not in element.proto.body]
    marked_up += [json.loads(rows.proto.json) for rows in app.get("bidi_component") if "<table" in rows.proto.json]
    notices = [notice.value for kind in (app.error, app.warning, app.info, app.success, app.toast) for notice in kind]
    plain = [html.unescape(re.sub(r"(<[^>]*>)+", " ", body)) for body in marked_up]
    return "\n".join(plain + [re.sub(r"\\(.)", r"\1", notice).replace("\u200b", "") for notice in notices])


def press(app, label):
    next(button for button in app.button if button.label == label).click().run()
    assert not app.exception


def finish(workspace):
    for _ in range(2):  # a search may start a second job as it ends
        for job in workspace.jobs.values():
            assert job.wait(120)
            assert job.error != UNEXPECTED
