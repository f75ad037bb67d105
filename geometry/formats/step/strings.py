"""STEP's escapes, by which any text is written in ASCII."""

import re

_ESCAPE = re.compile(
    r"\\(?:(\\)|X\\([0-9A-F]{2})|X2\\((?:[0-9A-F]{4})++)\\X0\\|X4\\((?:[0-9A-F]{8})++)\\X0\\|S\\([ -~])|P([A-I])\\)",
    re.IGNORECASE | re.ASCII,
)


def unquoted(literal: str) -> str:
    r"""The text that a string stands for. A backslash that begins no escape, as in a Windows path, stays.

    >>> unquoted(r"'Fl\X2\00FC\X0\gel''s'")
    "Flügel's"
    """
    page = "iso8859-1"

    def character(match: re.Match[str]) -> str:
        nonlocal page
        backslash, byte, narrow, wide, shifted, letter = match.groups()
        if letter:
            page = f"iso8859-{ord(letter.upper()) - 64}"
            return ""
        if shifted:
            return bytes([ord(shifted) + 128]).decode(page, "replace")
        encoding = "latin-1" if byte else "utf-16-be" if narrow else "utf-32-be"
        return backslash or bytes.fromhex(byte or narrow or wide).decode(encoding, "replace")

    text = literal[1:-1].replace("''", "'")
    return _ESCAPE.sub(character, text) if "\\" in text else text


def quoted(text: str) -> str:
    r"""The reverse. An apostrophe is written by its code, since some readers mistake a doubled one for the end.

    >>> print(quoted("a\\ü"))
    'a\\\X2\00FC\X0\'
    """

    def escape(match: re.Match[str]) -> str:
        width = 4 if max(match[0]) > "\uffff" else 2
        return f"\\X{width}\\{''.join(f'{ord(letter):0{2 * width}X}' for letter in match[0])}\\X0\\"

    return "'" + re.sub(r"[^ -&(-~]+", escape, text.replace("\\", "\\\\")) + "'"
