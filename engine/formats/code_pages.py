"""Which code page a text is in, judged by whether its words could be spelled in some language.

A few names are too little for statistics to tell the Latin code pages apart.
"""

import re
from itertools import islice

_OTHERS = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gb18030", "cp949"]
_ICELANDIC = "áðéíóúýþæöø"
# French, German, Italian and Catalan, Portuguese, Scandinavian, Spanish, Estonian
_WESTERN = [
    "àâçéèêëîïôœùûüÿ",
    "äöüßé",
    "àçèéìíïòóùúü",
    "áàâãçéêíóôõú",
    "åäöæøé",
    "áéíñóúü",
    "äöõüšž",
]
# Polish, Czech, Slovak, Hungarian, Romanian, Croatian, German
_CENTRAL = [
    "ąćęłńóśźż",
    "áčďéěíňóřšťúůýž",
    "áäčďéíĺľňóôŕšťúýž",
    "áéíóöőúüű",
    "ăâîşţ",
    "čćđšž",
    "äöüß",
]
_LATIN = {  # An earlier one wins a tie.
    "cp1252": [*_WESTERN, _ICELANDIC],
    "cp1254": ["âçğıİîöşü"],
    "cp1250": _CENTRAL,
    "iso8859-2": _CENTRAL,
}
_SYMBOLS = set("°–—‘’“”„«»…·×€´\xa0")
# Where a letter does not stand in the languages that have it.
_MISPLACED = re.compile(
    r"ñ(?![aeiouáéíóú])|[aeo][òìù]|[òì][a-z]|è[aeiouáí]|ø[aeoáí]|^[ãõ]"  # Western
    r"|[^aeiouyáéíóúýæöørfg]ð|.þ(?![aeioáóúö])|^[ðý]"  # Icelandic
    r"|[ńść][aeiouy]|ę[aeioumnr]|[slnr]ř|ŕ$|ăo|^[ěůň]"  # Central European
    r"|(?<![aeiouâıİöü])ğ|[eiouöü][^aeiouıöü]*ı|ı[^aeiouıöü]*o"  # Turkish
    r"|[^\x00-\x7f]{5}"  # another script
)
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_MOST_WORDS = 2000


def guess_code_page(data: bytes) -> tuple[str, bool]:
    """The likeliest code page, and whether every other that reads differently reads worse.

    >>> guess_code_page("Łódź,Gdańsk".encode("cp1250"))
    ('cp1250', True)
    """
    sample = data[: 1 << 22]
    found = (word[0][:60] for word in _WORD.finditer(sample) if not word[0].isascii())
    words = list(dict.fromkeys(islice(found, _MOST_WORDS)))
    texts = {page: [word.decode(page, "replace") for word in words] for page in _LATIN}
    oddness = {page: sum(_oddness(word, _LATIN[page]) for word in texts[page]) for page in _LATIN}
    best = min(_LATIN, key=oddness.__getitem__)
    if oddness[best] > len(words) / 2 and not _looks_western("".join(texts["cp1252"])):
        return _by_statistics(b" ".join(w for w in sample.split() if not w.isascii())), False
    rivals = [oddness[page] for page in _LATIN if texts[page] != texts[best]]
    return best, bool(words) and oddness[best] < 1 <= min(rivals, default=1) - oddness[best]


def _oddness(word: str, alphabets: list[str]) -> float:
    """0 for a word that some language could spell, and 1 for one that none could."""
    small = "".join(letter if letter == "İ" else letter.lower() for letter in word)
    letters = {letter for letter in small if not letter.isascii()} - _SYMBOLS
    if len(word) <= 3 and letters <= set("£¥²³µ½¼ºª§"):
        return 0
    languages = [alphabet for alphabet in alphabets if letters <= set(alphabet)]
    if not languages or _MISPLACED.search(small):
        return 1
    return 0.25 if languages == [_ICELANDIC] else 0  # It shares its bytes with Turkish.


def _looks_western(text: str) -> bool:
    odd = any(not (letter.isalpha() or letter in _SYMBOLS) for letter in text)
    return not odd and sum(not letter.isascii() for letter in text) <= len(text) * 0.6 + 1


def _by_statistics(words: bytes) -> str:
    from charset_normalizer import from_bytes  # Slow to import, and seldom needed.

    best = from_bytes(words, cp_isolation=_OTHERS).best()
    return best.encoding if best else "latin-1"
