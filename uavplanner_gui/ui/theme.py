"""Light and dark colours. Every text colour has a contrast of at least 4.5 on both grounds, for sunlight."""

from dataclasses import asdict, dataclass
from string import Template

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from uavplanner_gui.model.resources import resource_path
from uavplanner_gui.ui.icons import recolour_icons


@dataclass(frozen=True)
class Theme:
    dark: bool
    background: str  # of the window
    surface: str  # of cards, fields, tables and plots
    text: str
    muted: str
    border: str
    outline: str  # of controls: stronger than `border`
    accent: str
    on_accent: str
    highlight: str  # the ground of what is selected or hovered over
    good: str
    warning: str
    danger: str
    map_background: str


LIGHT = Theme(
    dark=False,
    background="#F1F4F7",
    surface="#FFFFFF",
    text="#101820",
    muted="#465361",
    border="#CFD7DF",
    outline="#8794A1",
    accent="#0A58C2",
    on_accent="#FFFFFF",
    highlight="#DCE9FB",
    good="#0B6B38",
    warning="#8A4B00",
    danger="#B3201A",
    map_background="#FAFBFC",
)
DARK = Theme(
    dark=True,
    background="#14191F",
    surface="#1E252D",
    text="#F0F3F6",
    muted="#AEB9C5",
    border="#36414D",
    outline="#667482",
    accent="#72B2FF",
    on_accent="#08182B",
    highlight="#263C58",
    good="#5FD394",
    warning="#F5BC55",
    danger="#FF8F85",
    map_background="#0F1318",
)


def apply_theme(app: QApplication, theme: Theme) -> None:
    recolour_icons(asdict(theme))
    template = Template(resource_path("style.qss").read_text(encoding="utf-8"))
    sheet = template.substitute(asdict(theme), icons=resource_path("icons").as_posix())
    if sheet == app.styleSheet():
        return
    if not app.styleSheet():
        app.setStyle("Fusion")  # the one style that obeys a palette on every system
    app.setPalette(_palette(theme))
    app.setStyleSheet(sheet)


def _palette(theme: Theme) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.surface), QColor(theme.background))
    texts = (role.WindowText, role.Text, role.ButtonText)
    for colour, roles in (
        (theme.text, (*texts, role.ToolTipText)),
        (theme.surface, (role.Base, role.ToolTipBase)),
        (theme.background, (role.AlternateBase,)),
        (theme.muted, (role.PlaceholderText,)),
        (theme.border, (role.Mid,)),
        (theme.accent, (role.Highlight, role.Accent, role.Link, role.LinkVisited)),
        (theme.on_accent, (role.HighlightedText,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(theme.outline))
    return palette
