"""Files as people save them: any usual encoding, any line ends, and a stray byte or two."""

import codecs
import re
from pathlib import Path

from numerics.errors import InputError

LARGEST_FILE = 2_000_000
#: Most of a notebook is pictures.
LARGEST_NOTEBOOK = 100_000_000
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_DECLARED = re.compile(rb"(?:^%.*coding\s*[:=]\s*|^\s*\\usepackage\[(?=[^]]*\]\{inputenc))([\w-]+)", re.I | re.M)
_TEX_NAMES = {"applemac": "mac-roman", "ansinew": "cp1252", "latin1": "cp1252", "sjis": "cp932", "gb2312": "gb18030"}
_EAST_ASIAN = ("cp932", "gb18030", "big5", "euc_jp", "cp949")
_WIDE_RUN = re.compile("[\u3000-\u30ff\u4e00-\u9fff\uac00-\ud7af\uff01-\uff5e]{2,}")
_SHARED_SIGNS = re.compile("[\x00-\x7f\u0391-\u03c9\u2010-\u22ff±×÷°·]")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_SAMPLE = 200_000


def read_text(path: Path) -> str:
    """The text of a file."""
    try:
        with path.open("rb") as file:
            return plain_text(str(path), file.read(_limit(path.name) + 1))
    except OSError as error:
        raise InputError(f"{path} cannot be read: {(error.strerror or 'no reason is known').lower()}") from None


def plain_text(name: str, content: str | bytes) -> str:
    r"""The content with plain line ends and plain spaces.

    >>> plain_text("a.claims", "x²\u00a0= x·x\r\n".encode("cp1252"))
    'x² = x·x\n'
    """
    if len(content) > _limit(name):
        raise InputError(f"{name} is larger than {_limit(name) // 10**6} MB; split it")
    text = content if isinstance(content, str) else _decoded(name, content)
    text = re.sub("\r+\n|[\r\x85\u2028\u2029]", "\n", re.sub("[\0\ufeff\u200b\u2060\xad\x1a]", "", text))
    return re.sub(r"[^\S\n ]", " ", text)


def _limit(name: str) -> int:
    return LARGEST_NOTEBOOK if name.lower().endswith(".ipynb") else LARGEST_FILE


def _decoded(name: str, content: bytes) -> str:
    encoding = next((encoding for mark, encoding in _MARKS.items() if content.startswith(mark)), None)
    if encoding is None and content.count(0) > len(content) // 4:
        encoding = "utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"
    text = content.decode(encoding, errors="replace") if encoding else _without_mark(content)
    sample = text[:_SAMPLE]
    if len(_CONTROL.findall(sample)) > max(4, len(sample) // 100) or content.startswith(b"%PDF"):
        raise InputError(f"{name} is not a text file")
    return text


def _without_mark(content: bytes) -> str:
    """UTF-8, with any stray byte taken as Windows-1252; or the older code page in which the text makes sense."""
    text = content.decode("utf-8", errors="surrogateescape")
    if not (strays := len(re.findall("[\udc80-\udcff]", text))):
        return text
    if strays > len(re.findall("[^\x00-\x7f]", text)) - strays and (encoding := _code_page(content[:_SAMPLE])):
        return content.decode(encoding, errors="replace")
    return re.sub("[\udc80-\udcff]", lambda byte: bytes([ord(byte[0]) - 0xDC00]).decode("cp1252", "replace"), text)


def _code_page(content: bytes) -> str | None:
    if declared := _DECLARED.search(content):
        name = declared[1].decode().lower()
        try:
            if not name.startswith("utf") and b"\\a$".decode(_TEX_NAMES.get(name, name)) == "\\a$":
                return _TEX_NAMES.get(name, name)
        except (LookupError, ValueError):
            pass
    # In Shift-JIS, GBK and Big5 the second byte of a character may be \, { or }, so these matter to the formulas.
    likely = [encoding for encoding in _EAST_ASIAN if _is_east_asian(content.decode(encoding, errors="replace"))]
    if 2 * sum(map(len, re.findall(rb"[\xc0-\xff]{3,}", content))) > len(re.findall(rb"[\x80-\xff]", content)):
        likely += ["cp1251", "koi8_r", "cp1253"]
    if len(likely) > 1:
        from charset_normalizer import from_bytes

        if best := from_bytes(content, cp_isolation=likely).best():
            return best.encoding
    return likely[0] if likely else None


def _is_east_asian(text: str) -> bool:
    """Whether the foreign characters come in words, as they do not when accented letters are misread."""
    foreign, in_words = len(_SHARED_SIGNS.sub("", text)), sum(map(len, _WIDE_RUN.findall(text)))
    return in_words > 0.6 * foreign and text.count("\ufffd") <= max(1, foreign // 50)
