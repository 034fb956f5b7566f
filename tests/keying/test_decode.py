import pytest

from workstation.errors import WorkstationError
from workstation.keying import Decoded, decode

ORDINARY = [
    ("a¢A", "à"),
    ("a¢B", "ă"),
    ("c¢C", "ç"),
    ("e¢E", "é"),
    ("o¢F", "ô"),
    ("a¢G", "å"),
    ("u¢G", "ů"),
    ("c¢K", "č"),
    ("n¢N", "ñ"),
    ("O¢O", "Ø"),
    ("l¢O", "ł"),
    ("a¢R", "ā"),
    ("u¢U", "ü"),
    ("a¢1W", "ą"),
    ("o¢2W", "ő"),
    ("h¢4W", "h\u0333"),
    ("m¢5W", "m\u0310"),
    ("D-¢M", "Đ"),
    ("s,¢L", "ș"),
    ("h.¢L", "ḥ"),
    ("z.¢H", "ż"),
    ("kh¢I2", "k\u0332h\u0332"),
    ("@/", "/"),
    ("¢1Y", "†"),
    ("¢2Y", "‡"),
    ("¢3Y", "£"),
    ("¢4Y", "¿"),
    ("¢5Y", "¡"),
    ("¢6Y", "þ"),
    ("¢7Y", "♭"),
    ("¢8Y", "ı"),
    ("¢9Y", "‘"),
    ("¢10Y", "“"),
    ("¢11Y", "”"),
    ("¢12Y", "«"),
    ("¢13Y", "»"),
    ("¢14Y", "ʹ"),
    ("¢15Y", "ʺ"),
    ("¢16Y", "ʼ"),
    ("¢17Y", "ʻ"),
    ("¢18Y", "·"),
    ("¢19Y", "®"),
    ("¢20Y", "±"),
    ("¢21Y", "°"),
    ("¢22Y", "ℓ"),
    ("¢23Y", "℗"),
    ("¢24Y", "©"),
    ("¢25Y", "♯"),
    ("¢26Y", "ß"),
    ("¢27Y", "€"),
    ("¢28Y", "\u200d"),
    ("¢29Y", "\u200c"),
    ("¢30Y", "’"),
    ("ae¢D2", "æ"),
    ("Oe¢D2", "Œ"),
    ("ts¢J2", "t\ufe20s\ufe21"),
    ("d¢6W", "ð"),
    ("h¢3W", "h\u0314"),
    ("oo¢R¢T2", "ōō"),
    ("x2¢H", "x²"),
    ("H2¢LO", "H₂O"),
    ("a¢.3b", "a\ufffd\ufffd\ufffdb"),
    ("a¢XH", "a\ufffd"),
    ("e¢A", "è"),
    ("The¢Ere¢Ase", "Thérèse"),
    ("¢SR_3ehov, tom @2¢¢", "Чехов, том 2"),
    ("L¢Oo¢Edz¢E", "Łódź"),
    ("Dvor¢Ka¢Ek", "Dvořák"),
    ("Vie.¢L¢Ft", "Việt"),
    ("pho¢7W¢8W", "phở"),
    ("U¢7W", "Ư"),
    ("t¢9W", "t\u0315"),
    ("s¢10W", "s\u0324"),
    ("r¢11W", "r\u0325"),
    ("o¢12W", "o\u031c"),
    ("h¢13W", "ḫ"),
    ("ng¢14W", "n\ufe22g\ufe23"),
    ("k,¢H", "k\u0313"),
    ("_¢6Yo¢Er", "Þór"),
    ("Mu\\uller", "Müller"),
    ("50@¢", "50¢"),
    ("a@b.org", "a@b.org"),
    ("¢SGlogoj¢¢", "λογος"),
    ("¢SXl¢¢", "љ"),
    ("¢.0", "\ufffd"),
    ("e¢e ¢sg_a¢¢ i¢r¢1w", "é Α į\u0304"),
    ("o¢E¢O AE¢D2¢R", "ǿ Ǣ"),
    ("oo¢R.¢L¢T2", "ọọ\u0304"),
    ("t.¢Ls¢J2", "ṭ\ufe20s\ufe21"),
    ("e\u0302¢E", "ế"),
    ("¢SRKi¢SXi¢SRv\\\\ 1", "Київ 1"),
    ("¢SGa,¢H¢E", "ἄ"),
    ("snake_case <b> ¬ @_¢6Y @@¢6Y", "snake_case <b> ¬ _þ @þ"),
    ("@/@%@$@#@*@!@+@_@¢@¬@@@<@>@\\ @1 @", "/%$#*!+_¢¬@<>\\ @1 @"),
]
KEYPUNCH = [
    (
        "_COGNITIVE MODELS AND DEVELOPMENT IN MENTAL RETARDATION,",
        "Cognitive models and development in mental retardation,",
    ),
    ("_T_R_W _SPACE _TECHNOLOGY _LABORATORIES,", "TRW Space Technology Laboratories,"),
    ("_B_F435._G193", "BF435.G193"),
    ("_PARU¬IS <1968>", "Paris [1968]"),
    ("¢SRABVGDE2XZIJKLMNOPRSTUFHC3W45Y6789Q10¢¢", "абвгдеёжзийклмнопрстуфхцчшщъыьэюяѣіѳ"),
    ("¢SR_VOJNA I MIR¢¢ 1869", "Война и мир 1869"),
    ("_L¢OO¢EDZ¢E _AE¢D2 _¢6Y", "Łódź Æ Þ"),
    ("E¢A¬E AXY¬¬B", "é ab"),
    ("A@¬B @@X¬ @<", "a¬b @ <"),
]
CALIFORNIA = [
    ("_GO=E8TZ, _FRANTIS=E9EK.", "Götz, František."),
    ("_JASNI=E2CI=E2 SE HORIZONT;", "Jasnící se horizont;"),
    ("_Z=E7EROMSKI, _STEFAN,", "Żeromski, Stefan,"),
    ("_POWIES=E2C=E2.", "Powieść."),
    ("=A1O=E2DZ=E2,", "Łódź,"),
    ("_PARYZ=E7, _POLSKIE _TOW. _PRZYJACIO=E2=B1", "Paryż, Polskie Tow. Przyjaciół"),
    (
        "_IBN AL-_NAFI=E5S, =B0_ALI=E5 IBN _ABI=E5 AL-_HAZM, 1210 OR 11-1288.",
        "Ibn al-Nafīs, ʻAlī ibn Abī al-Hazm, 1210 or 11-1288.",
    ),
    ("_PAIXA=E4O, _LYRA.", "Paixão, Lyra."),
    ("(_CADERNOS DE EDUCAC=F0A=E4O, 4)", "(Cadernos de educação, 4)"),
    ("_S=B2REN _KIERKEGAARD", "Søren Kierkegaard"),
    ("_I OVERS=B5TTELSE VED _HANS _OLRIK.", "I oversættelse ved Hans Olrik."),
    ("=A0 =BE =BF =FC U=FF", "ʼ ¿ ¡ ° ü"),
    ("_=B2ST T=EBS=EC", "Øst t\ufe20s\ufe21"),
    ("_E=M_C = X=E @=E8", "E=mC = x=e =e8"),
]
# MARC-8 byte, code point and OCLC key of each of the 65 ANSEL characters.
ANSEL = """
A1 0141 Shift+1  A2 00D8 Shift+2  A3 0110 Shift+3  A4 00DE Shift+4  A5 00C6 Shift+5
A6 0152 Shift+6  A7 02B9 Shift+7  A8 00B7 Shift+8  A9 266D Shift+9  AA 00AE Shift+:
AB 00B1 Shift+;  AC 01A0 ,  AD 01AF -  AE 02BC .  B0 02BB 0
B1 0142 1  B2 00F8 2  B3 0111 3  B4 00FE 4  B5 00E6 5
B6 0153 6  B7 02BA 7  B8 0131 8  B9 00A3 9  BA 00F0 :
BC 01A1 Shift+,  BD 01B0 Shift+-  C0 00B0 none  C1 2113 Shift+.  C2 2117 none
C3 00A9 none  C4 266F none  C5 00BF none  C6 00A1 none  C7 00DF none
C8 20AC none  E0 0309 @  E1 0300 A  E2 0301 B  E3 0302 C
E4 0303 D  E5 0304 E  E6 0306 F  E7 0307 G  E8 0308 H
E9 030C I  EA 030A J  EB FE20 K  EC FE21 L  ED 0315 M
EE 030B N  EF 0310 O  F0 0327 P  F1 0328 Q  F2 0323 R
F3 0324 S  F4 0325 T  F5 0333 U  F6 0332 V  F7 0326 W
F8 031C X  F9 032E Y  FA FE22 Z  FB FE23 [  FE 0313 ^
"""
US_SHIFT = dict(zip("123456789,-.:;", "!@#$%^&*(<_>;+", strict=True))


@pytest.mark.parametrize(("keyed", "text"), ORDINARY)
def test_berkeley(keyed, text):
    decoded = decode(keyed)
    assert decoded.text == text
    assert [fault.level for fault in decoded.faults] == (["warning"] if "\ufffd" in text else [])


@pytest.mark.parametrize(("keyed", "text"), KEYPUNCH)
def test_berkeley_keypunch(keyed, text):
    assert decode(keyed, keypunch=True) == Decoded(text, ())


@pytest.mark.parametrize(("keyed", "text"), CALIFORNIA)
def test_california(keyed, text):
    assert decode(keyed, scheme="california") == Decoded(text, ())


def test_california_can_keep_case_as_typed():
    assert decode("Go=e8tz_a", scheme="california", keypunch=False).text == "Götz_a"


def test_every_ansel_character_has_its_california_and_oclc_code():
    words = ANSEL.split()
    assert len(words) == 65 * 3
    for byte, number, key in zip(words[::3], words[1::3], words[2::3], strict=True):
        letter = "q" if byte >= "E0" else ""
        wanted = Decoded(letter + chr(int(number, 16)), ())
        assert decode(f"{letter}={byte}", scheme="california") == wanted
        if key != "none":
            key = US_SHIFT[key[-1]] if key.startswith("Shift") else key
            assert decode(f"{letter}\x1b{key}", scheme="oclc") == wanted


@pytest.mark.parametrize(
    ("keyed", "text"),
    [
        ("e\x1bB c\x1bP e\x1bb", "é ç é"),
        ("S\x1b\"REN C\x1b'UR", "SØREN CŒUR"),
        ("e\\b \\\\ a@@b", "é \\ a@@b"),
    ],
)
def test_oclc(keyed, text):
    assert decode(keyed, scheme="oclc") == Decoded(text, ())


@pytest.mark.parametrize(
    ("scheme", "keyed", "kind", "position", "code"),
    [
        ("berkeley", "¢E", "no-base", 0, "¢E"),
        ("berkeley", "a \\e", "no-base", 2, "\\e"),
        ("berkeley", "1.¢H", "no-base", 2, "¢H"),
        ("berkeley", "a¢V", "unknown-code", 1, "¢V"),
        ("berkeley", "a¢Z", "unknown-code", 1, "¢Z"),
        ("berkeley", "a¢99Y", "unknown-code", 1, "¢99Y"),
        ("berkeley", "a¢", "unknown-code", 1, "¢"),
        ("berkeley", "a¢1 b", "unknown-code", 1, "¢1"),
        ("berkeley", "¢SQa", "unknown-code", 0, "¢SQ"),
        ("berkeley", "a¢¢", "unknown-code", 1, "¢¢"),
        ("berkeley", "q¢O", "bad-base", 1, "¢O"),
        ("berkeley", "xy¢D2", "bad-base", 2, "¢D2"),
        ("berkeley", "a s¢J2", "bad-base", 3, "¢J2"),
        ("berkeley", "oo¢T2", "bad-base", 2, "¢T2"),
        ("berkeley", "q-¢M", "bad-base", 2, "¢M"),
        ("berkeley", "x¢H", "bad-base", 1, "¢H"),
        ("california", "1=25", "unknown-code", 1, "=25"),
        ("california", "=E2", "no-base", 0, "=E2"),
        ("oclc", "a\x1b~", "unknown-code", 1, "\x1b~"),
        ("oclc", "a\x1b", "unknown-code", 1, "\x1b"),
        ("oclc", " \x1bB", "no-base", 1, "\x1bB"),
    ],
)
def test_a_faulty_code_is_reported_and_kept(scheme, keyed, kind, position, code):
    decoded = decode(keyed, scheme=scheme)
    (fault,) = decoded.faults
    assert (fault.kind, fault.level, fault.position, fault.code) == (kind, "error", position, code)
    assert decoded.text == keyed
    assert fault.message.isprintable()


def test_a_fault_counts_cancelled_keys_and_does_not_stop_the_rest():
    decoded = decode("AX¬Q¢O E¢E", keypunch=True)
    assert decoded.text == "aq¢O é"
    assert [(f.position, f.message) for f in decoded.faults] == [(4, "¢O needs o or l before it.")]


@pytest.mark.parametrize(
    ("keyed", "text", "kinds"),
    [("¢Pa¢Qb", "ab", ["dropped"] * 2), ("¢SGav", "αv", ["unknown-code"])],
)
def test_warnings(keyed, text, kinds):
    decoded = decode(keyed)
    assert decoded.text == text
    assert [(f.kind, f.level) for f in decoded.faults] == [(kind, "warning") for kind in kinds]


def test_the_second_flag_can_be_changed_or_given_up():
    assert decode("e^e e\\e @^", flag="^") == Decoded("é e\\e ^", ())
    assert decode("e¢e e\\e", flag="") == Decoded("é e\\e", ())


@pytest.mark.parametrize("flag", ["a", "1", " ", "@", ".", "\u0301", "``"])
def test_a_flag_that_would_be_misread_is_refused(flag):
    with pytest.raises(WorkstationError, match="cannot be the second flag"):
        decode("a", flag=flag)


def test_an_unknown_scheme_is_refused_with_the_choices():
    with pytest.raises(WorkstationError, match="berkeley, california, oclc"):
        decode("a", scheme="stanford")
