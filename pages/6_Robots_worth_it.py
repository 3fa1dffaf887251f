"""Are robots worth it?"""

from trbot.ui import widgets
from trbot.ui.shell import page
from trbot.ui.views import case_page

with page("Are robots worth it?") as workspace:
    about = "Drivers only against robots: the same orders, wages and on-time target, over many days."
    with widgets.heading("Are robots worth it?", about):
        case_page.controls(workspace)
    case_page.results(workspace)
