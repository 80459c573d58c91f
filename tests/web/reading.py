"""A sheet's words, as a person reads them."""

import html
import re


def _text(markup):
    inline = re.sub(r"</?(span|b|bdi)\b[^>]*>", "", markup)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", inline)).split())


def words(document, section):
    return _text(re.search(rf'<section id="{section}"[^>]*>(.*?)</section>', document, re.DOTALL)[1])


def printed_markup(document):
    """Return the body, without the request and the answer that it holds for programs."""
    body, _ = document.partition("<body")[2].split("<div hidden>")
    return body


def printed(document):
    return _text(printed_markup(document).partition(">")[2])
