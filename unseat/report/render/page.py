"""Self-contained HTML. Every function escapes its text, and a page may load nothing."""

from base64 import b64encode
from collections.abc import Sequence
from html import escape
from typing import NewType

from unseat.report.render.table import ReportTable
from unseat.report.render.text import plain

Html = NewType("Html", str)

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_STYLE = """
body { margin: 0 auto; max-width: 58rem; padding: 1rem 1rem 3rem; color: #1b1b1b; background: #fff;
  font: 1rem/1.5 system-ui, sans-serif; overflow-wrap: break-word }
h1 { font-size: 1.6rem; line-height: 1.2 }
h2 { font-size: 1.25rem; margin-top: 2.2rem; border-bottom: 1px solid #ccc }
h3 { font-size: 1rem; margin-bottom: .3rem }
.lead { font-size: 1.1rem; padding: .6rem .9rem; background: #eef5fa;
  border-left: 4px solid #0072b2 }
.warning { padding: .6rem .9rem; background: #fdf0e3; border-left: 4px solid #d55e00 }
.subtitle { margin-top: -.6rem; color: #444 }
.scroll { overflow-x: auto; margin: 1rem 0 }
table { border-collapse: collapse; font-size: .92rem; font-variant-numeric: tabular-nums }
th, td { padding: .3rem .7rem; text-align: left; vertical-align: top;
  border-bottom: 1px solid #e3e3e3 }
th { border-bottom: 2px solid #555; vertical-align: bottom }
.n { text-align: right }
tr.good td:last-child { color: #005a8d; font-weight: 600 }
tr.bad td:last-child { color: #a63f00; font-weight: 600 }
tr.enters { background: #e2f0f9 }
tr.leaves { background: #fdebd9 }
tr.cutoff td { border-bottom: 3px solid #1b1b1b }
.figures { display: flex; flex-wrap: wrap; gap: 1rem 2rem }
figure { margin: 0; flex: 1 1 20rem; max-width: 32rem }
img { width: 100%; height: auto }
figcaption { font-size: .88rem; color: #444 }
pre { white-space: pre-wrap; background: #f5f5f5; padding: .7rem; font-size: .85rem }
.wide figure { max-width: 46rem }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .25rem 1rem; font-size: .92rem }
dt { font-weight: 600 }
dd { margin: 0; overflow-wrap: anywhere }
@page { size: A4; margin: 16mm }
@media print {
  html { font-size: 10pt }
  body { max-width: none; padding: 0; print-color-adjust: exact }
  h2, h3, h2 + p { break-after: avoid }
  figure, pre, table, .lead, dl { break-inside: avoid }
  .scroll { overflow: visible }
}
@media screen and (max-width: 40rem) {
  dl { display: block }
  th, td { padding: .3rem }
  table { font-size: .8rem }
  td:not(.n) { overflow-wrap: anywhere }
  .named, .named thead, .named tbody { display: block; font-size: .88rem }
  .named tr { display: flex; flex-wrap: wrap }
  .named th, .named td { flex: 1 1 20%; min-width: 0; padding: .2rem 0; text-align: center }
  .named th:first-child { display: none }
  .named td:first-child { flex-basis: 100%; border: 0; text-align: left; font-weight: 600 }
  .stack, .stack tbody, .stack tr, .stack td { display: block; border: 0; font-size: .92rem }
  .stack thead { display: none }
  .stack tr { border-bottom: 1px solid #ccc; padding: .5rem 0 }
  .stack td { padding: .1rem 0 }
  .stack td::before { content: attr(data-label) ": "; color: #555; font-weight: 600 }
}
"""


def _text(text: str) -> str:
    return escape(plain(text))


def page(title: str, *parts: Html) -> str:
    return (
        '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<link rel="icon" href="data:,">\n<title>{_text(title)}</title>\n<style>{_STYLE}</style>\n'
        f"</head>\n<body>\n<h1>{_text(title)}</h1>\n" + "\n".join(parts) + "\n</body>\n</html>\n"
    )


def heading(text: str) -> Html:
    return Html(f"<h2>{_text(text)}</h2>")


def subheading(text: str) -> Html:
    return Html(f"<h3>{_text(text)}</h3>")


def paragraph(text: str) -> Html:
    return Html(f"<p>{_text(text)}</p>")


def lead(text: str) -> Html:
    return Html(f'<p class="lead">{_text(text)}</p>')


def warning(text: str) -> Html:
    return Html(f'<p class="warning">{_text(text)}</p>')


def subtitle(text: str) -> Html:
    return Html(f'<p class="subtitle">{_text(text)}</p>')


def folded(title: str, content: Html) -> Html:
    """Show only a title, until the reader opens it."""
    return Html(f"<details><summary>{_text(title)}</summary>{content}</details>")


def facts(pairs: Sequence[tuple[str, str]]) -> Html:
    listed = (f"<dt>{_text(label)}</dt><dd>{_text(fact)}</dd>" for label, fact in pairs)
    return Html("<dl>\n" + "\n".join(listed) + "\n</dl>")


def preformatted(lines: Sequence[str]) -> Html:
    return Html("<pre>" + "\n".join(map(_text, lines)) + "</pre>")


def table(
    content: ReportTable, row_classes: Sequence[str] = (), stack: bool = False, named: bool = False
) -> Html:
    """On a narrow screen, `stack` makes each row a card, and `named` puts its first cell above."""
    layout = "stack" if stack else "named" if named else ""

    def cells(tag: str, row: Sequence[str]) -> str:
        written = []
        for column, (label, cell) in enumerate(zip(content.headers, row, strict=True)):
            style = ' class="n"' if column in content.numeric else ""
            style += f' data-label="{_text(label)}"' if stack else ""
            written.append(f"<{tag}{style}>{_text(cell)}</{tag}>")
        return "".join(written)

    styled = zip(content.rows, row_classes or [""] * len(content.rows), strict=True)
    body = "\n".join(f'<tr class="{style}">{cells("td", row)}</tr>' for row, style in styled)
    return Html(
        f'<div class="scroll"><table class="{layout}">\n'
        f"<thead><tr>{cells('th', content.headers)}</tr></thead>\n"
        f"<tbody>\n{body}\n</tbody></table></div>"
    )


def figures(*pictures: tuple[bytes, str], wide: bool = False) -> Html:
    """Lay out (SVG, caption) pairs side by side where they fit."""
    shown = (
        f'<figure><img alt="{_text(caption)}" src="data:image/svg+xml;base64,'
        f'{b64encode(svg).decode()}"><figcaption>{_text(caption)}</figcaption></figure>'
        for svg, caption in pictures
    )
    classes = "figures wide" if wide else "figures"
    return Html(f'<div class="{classes}">{"".join(shown)}</div>')
