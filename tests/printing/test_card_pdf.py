import io
import re
import subprocess
import unicodedata
from concurrent.futures import ThreadPoolExecutor

import pytest
from PIL import Image, ImageChops

from tests.support import peer
from workstation.errors import WorkstationError
from workstation.printing import fonts
from workstation.printing.card_pdf import STOCKS, write_cards
from workstation.printing.cards import Card
from workstation.printing.pages import page_count, render_page
from workstation.printing.typeset import typeset

ABOVE = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0309\u030a\u030b\u030c\u0310\u0313"
BELOW = "\u031c\u0323\u0324\u0325\u0326\u0327\u0328\u032e\u0332\u0333"
SPECIAL = "ŁØĐÞÆŒʹ·♭®±ƠƯʼʻłøđþæœʺı£ðơư°ℓ℗©♯¿¡ß€"
# At twelve pixels to the millimeter, 3 mm from the edge.
PIXELS, EDGE, COLUMN = 1500, 36, 12 * 119 / 49


def card(*rows):
    return Card((*rows, *[""] * (17 - len(rows))), "ME", "")


def pdf(*cards, **options):
    out = io.BytesIO()
    printed = write_cards(iter(cards), out, **options)
    return out.getvalue(), printed


def ink(*rows):
    page = render_page(pdf(card(*rows))[0], 0, PIXELS)
    image = Image.frombytes(
        "RGB", (page.width, page.height), page.pixels, "raw", "RGB", page.stride
    )
    return image.convert("L").point(lambda value: 255 * (value < 128))


def alone(text):
    """The ink of `text` from the eleventh column of the sixth row."""
    return ink(*[""] * 5, " " * 10 + text)


def added(text, before):
    """The box around the ink that `text` has and `before` has not, and the box around `before`."""
    old = alone(before)
    return ImageChops.subtract(alone(text), old).getbbox(), old.getbbox()


def extracted(data):
    command = [peer("pdftotext"), "-enc", "UTF-8", "-layout", "-", "-"]
    return subprocess.run(command, input=data, capture_output=True, check=True).stdout.decode()


@pytest.fixture
def no_system_fonts(monkeypatch):
    def forget():
        for cached in (fonts._system_files, fonts.fallback, typeset):
            cached.cache_clear()

    monkeypatch.setattr(fonts, "font_folders", list)
    forget()
    yield
    forget()


def needs_font_for(text):
    if not all(map(fonts.fallback, text)):
        pytest.skip(f"needs a system font for {text}")


@pytest.mark.parametrize("base", ["x", "Q", "æ"])
@pytest.mark.parametrize("mark", ABOVE + BELOW, ids=lambda mark: f"{ord(mark):04X}")
def test_a_mark_sits_close_above_or_below_its_letter(base, mark):
    (left, top, right, bottom), letter = added(base + mark, base)
    gap = letter[1] - bottom if mark in ABOVE else top - letter[3]
    assert -2 <= gap <= 6
    off_center = (left + right - letter[0] - letter[2]) / 2
    assert 0 < off_center < COLUMN / 2 if mark == "\u0328" else abs(off_center) <= 4


@pytest.mark.parametrize(("text", "before"), [("ā́", "ā"), ("Ā́", "Ā"), ("r̥̄", "r̥"), ("x̄́", "x̄")])
def test_marks_stack(text, before):
    mark, under = added(text, before)
    assert 0 <= under[1] - mark[3] <= 6
    assert under[0] <= (mark[0] + mark[2]) / 2 <= under[2]


def test_a_mark_replaces_the_dot_of_i():
    assert alone("i̐") == alone("ı̐")
    assert alone("ị̄") == alone("ı̣̄")


@pytest.mark.parametrize("text", ["t︠s︡", "T︠S︡", "i︠a︡", "z︠h︡", "I͡u", "n︢g︣", "n͠g"])
def test_a_tie_spans_both_letters_in_one_stroke(text):
    plain = "".join(char for char in text if char.isascii())
    (left, top, right, bottom), letters = added(text, plain)
    assert 0 <= letters[1] - bottom <= 6
    assert left < EDGE + 10.5 * COLUMN < EDGE + 11.5 * COLUMN < right
    assert abs((left + right) / 2 - EDGE - 11 * COLUMN) <= 2
    tie = alone(text).crop((left, top, right, bottom))
    assert all(tie.crop((x, 0, x + 1, tie.height)).getbbox() for x in range(tie.width))


def test_both_spellings_print_alike_and_marks_take_no_column():
    assert alone("t︠s︡ n︢g︣") == alone("t͡s n͠g")
    assert alone(unicodedata.normalize("NFD", "Việt Ǻ ờ")) == alone("Việt Ǻ ờ")
    assert abs(alone("r̥̄t͡sệ|").getbbox()[2] - alone("rtse|").getbbox()[2]) <= 1


def test_the_shipped_font_has_the_whole_ala_set(no_system_fonts):
    marks = ABOVE + BELOW + "\u0315\u031b\u0360\u0361\ufe20\ufe21\ufe22\ufe23"
    assert pdf(card(SPECIAL, "".join("q" + mark for mark in marks)))[1].missing == ()


def test_a_character_that_no_font_has_is_reported_and_boxed(no_system_fonts):
    assert pdf(card("a 字 א\ue000"))[1].missing == ("א", "字", "\ue000")
    assert alone("字").getbbox()


def test_a_full_card_keeps_its_margins():
    left, top, right, bottom = ink(*["W" * 49] * 16, "Wg" * 24 + "W").getbbox()
    assert min(left, top, PIXELS - right, 900 - bottom) >= EDGE
    assert max(left, PIXELS - right) < EDGE + 6


def test_text_extracts_as_it_was_written():
    rows = ["Dvořák, Việt (Nam) \\ <b>", "T︠S︡vetaeva, Kr̥ṣṇa, Qurʼān", "Толстой ǉ"]
    assert extracted(pdf(card(*rows))[0]).strip().splitlines() == rows


def test_ideographs_fill_two_columns_and_extract():
    many = [chr(0x4E00 + n) for n in range(300)]
    needs_font_for(many)
    assert abs(alone("一丁|").getbbox()[2] - alone("abcd|").getbbox()[2]) <= 1
    rows = ["".join(many[n : n + 20]) for n in range(0, 300, 20)]
    assert extracted(pdf(card(*rows))[0]).split() == rows


def test_right_to_left_text_runs_leftward_and_leaves_the_margin_alone():
    needs_font_for("אב")
    pieces = typeset("אב (12)").pieces
    order = [piece.letters or "".join(c.text for c in piece.clusters) for piece in pieces]
    assert "".join(order) == "(12) בא"
    margin = (0, 0, int(EDGE + 9 * COLUMN), 900)
    assert ink("12345678 אב 12").crop(margin) == ink("12345678").crop(margin)


def test_arabic_letters_join_and_stay_within_their_columns():
    needs_font_for("بسش")
    (piece,) = typeset("ببب").pieces
    assert len({cluster.glyphs[-1].id for cluster in piece.clusters}) == 3
    assert alone("س ش " * 9 + "س").getbbox()[2] <= EDGE + 47 * COLUMN + 2


@pytest.mark.parametrize(
    ("stock", "pages", "size"),
    [("card", 5, (125, 75)), ("letter", 2, (279, 216)), ("a4", 2, (297, 210))],
)
def test_stocks(stock, pages, size):
    data, printed = pdf(*(card(f"number{n}") for n in range(5)), stock=stock)
    assert stock in STOCKS
    assert (printed.pages, printed.cards, page_count(data)) == (pages, 5, pages)
    box = re.search(rb"/MediaBox \[ 0 0 (\S+) (\S+)", data).groups()
    assert tuple(round(float(points) * 25.4 / 72) for points in box) == size
    assert extracted(data).split() == [f"number{n}" for n in range(5)]


@pytest.mark.parametrize("width", [1, 333, 500, 1001])
def test_a_page_is_as_wide_as_asked(width):
    page = render_page(pdf()[0], 0, width)
    assert (page.width, len(page.pixels)) == (width, page.stride * page.height)


def test_threads_can_print_and_preview_at_once():
    def draw(letter):
        return render_page(pdf(card(letter * 9))[0], 0, 200).pixels

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(draw, "aéЖờ" * 4)) == list(map(draw, "aéЖờ")) * 4


def test_mistakes_are_explained():
    with pytest.raises(WorkstationError, match="card, letter, a4"):
        pdf(stock="legal")
    with pytest.raises(WorkstationError, match="no page 2"):
        render_page(pdf(card("x"))[0], 1, 100)
    with pytest.raises(WorkstationError, match="cannot be shown"):
        page_count(b"not a PDF")
