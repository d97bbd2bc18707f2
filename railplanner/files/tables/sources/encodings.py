"""From a text file's bytes to its text."""

import codecs
import re
from collections.abc import Iterable

from railplanner.files.tables.options import AmbiguityError, Question
from railplanner.files.tables.sources.sheet import place_in
from railplanner.model import InputError
from railplanner.text import one_of, tr

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

# Statistical detectors need far more text than a table of names has. A word reads right in a code
# page if its accented letters all belong to one language that is written in that page.
_ALPHABETS = {  # one for each language, with spaces between them
    "cp1250": "ąćęłńóśźż áčďéěíňóřšťúůýž áäčďéíĺľňóôŕšťúýž áéíóöőúüű čćđšž ăâîşţ äöüß",
    "cp1252": "àâæçéèêëîïôœùûüÿ äöüß áéíñóúü àáâãçéêíóôõú àèéìòù åæøé åäöšžé áðéíóúýþæö",
}
_WORD = re.compile(rb"[A-Za-z\x80-\x9f\xa1-\xff]*[\x80-\x9f\xa1-\xff][A-Za-z\x80-\x9f\xa1-\xff]*")
_AFTER_LETTERS = re.compile(r"m[²³]|[nN][ºª]")


def decode_all(files: dict[str, bytes], encoding: str | None) -> dict[str, str]:
    """The files' texts by name. Those in a Windows code page are taken to share it."""
    texts = {name: _decode_unicode(name, data) for name, data in files.items()}
    for name, text in texts.items():
        is_binary = b"\0" in files[name] if text is None else "\0" in text
        if is_binary:
            raise InputError(
                tr("{file}: is not a table: it holds binary data", code="wrong_format", file=name)
            )
    legacy = {name: files[name] for name, text in texts.items() if text is None}
    page = encoding or _code_page(legacy)
    return {
        name: _decode(name, files[name], page) if text is None else text
        for name, text in texts.items()
    }


def _decode_unicode(name: str, data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return _decode(name, data, encoding)
    head = data[:2000]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if zeros.count(0) > len(head) / 4:
            return _decode(name, data, encoding)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return None


def _decode(name: str, data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except LookupError:
        message = tr(
            "there is no encoding named '{name}'; try {names}",
            code="unknown_name",
            name=encoding,
            names=one_of(_ALPHABETS),
        )
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        message = tr(
            "{place}: is not {encoding} text; name its encoding with {flag}, or save it as UTF-8",
            code="bad_encoding",
            place=place_in(name, line),
            encoding=encoding,
            flag="--encoding",
        )
    raise InputError(message)


def _code_page(files: dict[str, bytes]) -> str:
    words = {
        word: name
        for name, data in files.items()
        for line in data.splitlines()
        if not line.isascii()
        for word in _WORD.findall(line[:10_000])
    }
    if mixed := next((word for word in words if _is_utf8(word)), None):
        raise InputError(
            tr(
                "{file}: mixes UTF-8 ('{word}') with another encoding; save it again as UTF-8, or "
                "name the encoding with {flag}",
                code="bad_encoding",
                file=words[mixed],
                word=mixed.decode(),
                flag="--encoding",
            )
        )
    faults = {page: _faults(words, page) for page in _ALPHABETS}
    differing = [word for word in words if _read(word, "cp1250") != _read(word, "cp1252")]
    if min(faults.values()) < max(faults.values()) or not differing:
        best = min(faults, key=lambda page: faults[page])
        if not differing or faults[best] <= len(words) // 4:
            return best
    word = differing[0]
    answers = tuple((page, _read(word, page)) for page in _ALPHABETS)
    text = tr(
        "{file}: is not UTF-8, and its letters do not show which code page it uses",
        code="ambiguous_encoding",
        file=words[word],
    )
    raise AmbiguityError([Question("encoding", text, answers)])


def _is_utf8(word: bytes) -> bool:
    """Whether a word reads as UTF-8 with Latin letters, as a code page's words hardly ever do."""
    text = word.decode("utf-8", "replace")
    return (
        text.isalpha()
        and all(letter < "\u0180" for letter in text)
        and b"\xc3" <= max(word).to_bytes() <= b"\xc5"
    )


def _read(word: bytes, page: str) -> str:
    return word.decode(page, "replace")


def _faults(words: Iterable[bytes], page: str) -> int:
    count = 0
    for word in words:
        text = _read(word, page)
        letters = {letter for letter in text.lower() if letter.isalpha() and not letter.isascii()}
        signs = [sign for sign in text if not sign.isalpha() and sign not in "–—‘’‚“”„…€°·"]
        is_mixed = signs and len(signs) < len(text) and not _AFTER_LETTERS.fullmatch(text)
        is_foreign = not any(letters <= set(alphabet) for alphabet in _ALPHABETS[page].split())
        # A lone accented letter is more often a sign, such as £, read in the wrong page.
        is_lone = len(text) == 1 and text.isupper()
        count += bool("\ufffd" in text or is_mixed or is_foreign or is_lone)
    return count
