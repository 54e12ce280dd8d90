"""Fills in the HTML templates. Whatever goes into one stays text."""

import jinja2
from jinja2.utils import htmlsafe_json_dumps

from spiel_bai.reports.text import printable

_TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader("spiel_bai.reports", "."),
    autoescape=True,
    finalize=lambda value: value if hasattr(value, "__html__") else printable(value),
)


def rendered(template: str, **values: object) -> str:
    return _TEMPLATES.get_template(template).render(values)


def script_json(data: object) -> str:
    """JSON to stand in a script element, which no text in it can close."""
    return htmlsafe_json_dumps(data, separators=(",", ":"))
