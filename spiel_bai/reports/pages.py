"""Fills in the HTML templates. Whatever goes into one stays text."""

import jinja2

from spiel_bai.reports.text import printable

_TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader("spiel_bai.reports", "."),
    autoescape=True,
    finalize=lambda value: value if hasattr(value, "__html__") else printable(value),
)


def rendered(template: str, **values: object) -> str:
    return _TEMPLATES.get_template(template).render(values)
