"""From a text file's bytes to its text."""

import codecs
import re
from collections.abc import Iterable
from contextlib import suppress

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
# In the order in which they are offered, if the text is too short to tell.
_OTHER_SCRIPTS: tuple[str, ...] = (
    "cp1251",
    "cp1253",
    "koi8_r",
    "cp866",
    "cp1255",
    "cp1256",
    "cp874",
)
_OTHER_SCRIPTS += ("cp932", "gb18030", "cp949", "cp950")
_OTHER_LATIN = ("cp1257", "cp1254", "cp852")
_OTHER_SCRIPTS_WORD = re.compile(
    rb"[\x80-\x9f\xa1-\xff]{2,}[A-Za-z]?|.*[\x80-\xff]{5}.*", re.DOTALL
)
_TELLING_LETTERS, _MOST_OFFERED = 40, 4
_DECLARED = re.compile(rb"""<(?:meta\b[^>]*charset|\?xml[^>]*encoding)\s*=\s*["']?([\w-]+)""", re.I)
_HEAD = 4_000
_AFTER_LETTERS = re.compile(r"m[²³]|[nN][ºª]")


def decode_all(files: dict[str, bytes], encoding: str | None) -> dict[str, str]:
    """The files' texts by name. Those that do not name their code page are taken to share it."""
    texts = {name: _decode_unicode(name, data) for name, data in files.items()}
    for name in (name for name in files if texts[name] is None and not encoding):
        texts[name] = _decode_as_declared(files[name])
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


def _decode_as_declared(data: bytes) -> str | None:
    """A web page names its encoding, though not always rightly."""
    if data.lstrip().startswith(b"<") and (found := _DECLARED.search(data[:_HEAD])):
        with suppress(LookupError, ValueError):
            name = codecs.lookup(found[1].decode()).name
            return data.decode("cp1252" if name == "iso8859-1" else name)  # as browsers do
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
    if 2 * len(foreign := list(filter(_OTHER_SCRIPTS_WORD.fullmatch, words))) > len(words):
        pages, is_sure = _likely_pages(foreign, _OTHER_SCRIPTS)
        if is_sure:
            return pages[0]
        word = max(foreign, key=len)
        raise _asking(words[word], word, [*pages[:_MOST_OFFERED], *_ALPHABETS])
    faults = {page: _faults(words, page) for page in _ALPHABETS}
    differing = [word for word in words if _read(word, "cp1250") != _read(word, "cp1252")]
    if min(faults.values()) < max(faults.values()) or not differing:
        best = min(faults, key=lambda page: faults[page])
        if not differing or faults[best] <= len(words) // 4:
            return best
    others = _likely_pages(words, _OTHER_LATIN)[0] if min(faults.values()) else []
    raise _asking(words[differing[0]], differing[0], [*_ALPHABETS, *others])


def _likely_pages(words: Iterable[bytes], pages: tuple[str, ...]) -> tuple[list[str], bool]:
    """The likeliest first, and whether that one is sure."""
    from charset_normalizer import from_bytes  # few files need it

    sample = b" ".join(words)[:100_000]
    found = list(from_bytes(sample, cp_isolation=list(pages), enable_fallback=False))
    if not found or len(sample) < _TELLING_LETTERS:
        return [page for page in pages if "\ufffd" not in _read(sample, page)], False
    ranked = [each.encoding for each in found]
    is_sure = found[0].coherence > 0 and ranked[0] == pages[0]
    return list(dict.fromkeys([*ranked[:2], *pages])), is_sure or len(found) == 1


def _asking(file: str, word: bytes, pages: list[str]) -> AmbiguityError:
    readings = {_read(word[:40], page): page for page in reversed(pages)}
    answers = tuple((page, _read(word[:40], page)) for page in pages if page in readings.values())
    text = tr(
        "{file}: is not UTF-8, and its letters do not show which code page it uses",
        code="ambiguous_encoding",
        file=file,
    )
    return AmbiguityError([Question("encoding", text, answers)])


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
