import random

import pytest

from rosters.sheets.reading import RosterRefused
from rosters.upload import Upload

ROLES = {"police": {"Lögregla"}, "boat": {"Boat"}}
OWN, OTHER = "+46701740605", "+46701740607"


def card(*lines, version="3.0"):
    return "\r\n".join(["BEGIN:VCARD", f"VERSION:{version}", *lines, "END:VCARD", ""])


def read(source, **options):
    return Upload(source.encode() if isinstance(source, str) else source, **options).read(ROLES, ())


def quoted(name, text, charset):
    codes = [f"={byte:02X}" for byte in text.encode(charset)]
    value = "=\r\n".join("".join(codes[start : start + 5]) for start in range(0, len(codes), 5))
    return f"{name};CHARSET={charset};ENCODING=QUOTED-PRINTABLE:{value}"


def android(first, last, role, phone, email):
    return "2.1", "utf-8", [
        quoted("N", f"{last};{first};;;", "UTF-8"), quoted("TITLE", role, "UTF-8"),
        f"TEL;CELL;PREF:{phone}", f"EMAIL;HOME:{email}", f"TEL;X-Next of kin:{OTHER}",
        f"TEL;X-CUSTOM(CHARSET=UTF-8,ENCODING=QUOTED-PRINTABLE,=4D=C3=B3=C3=B0=69=72):{OTHER}",
        "PHOTO;ENCODING=BASE64;JPEG:/9j/4AAQ\r\n SkZ\r\n",
    ]  # fmt: skip


def outlook(first, last, role, phone, email):
    return "2.1", "cp1252", [
        f"FN;CHARSET=Windows-1252:{first} {last}", quoted("ROLE", role, "Windows-1252"), "TITLE:Manager",
        f"TEL;CELL;VOICE:{phone}", f"EMAIL;PREF;INTERNET:{email}", f"TEL;WORK;FAX:{OTHER}",
        f"X-MS-TEL;VOICE;ASSISTANT:{OTHER}", f"AGENT:\r\nBEGIN:VCARD\r\nFN:Kim\r\nTEL;CELL:{OTHER}\r\nEND:VCARD",
        quoted("NOTE", f"Call\r\nTEL:{OTHER}", "Windows-1252"),
    ]  # fmt: skip


def apple(first, last, role, phone, email):
    return "3.0", "utf-8", [
        f"FN:{first}\r\n  {last}", f"CATEGORIES:myContacts,{role}", f"item1.TEL;type=pref:{phone}",
        "item1.X-ABLabel:_$!<Mobile>!$_", f"item2.TEL;type=CELL:{OTHER}", "item2.X-ABLabel:Wife",
        f"EMAIL;type=INTERNET;type=WORK:{email}", "item3.EMAIL;type=pref:kim@example.org",
        "item3.X-ABLabel:_$!<Assistant>!$_", f"TEL;type=PAGER:{OTHER}",
    ]  # fmt: skip


def standard(first, last, role, phone, email):
    return "4.0", "utf-8", [
        f"FN:{first} {last}", f"ROLE:{role}", f'TEL;VALUE=uri;TYPE="voice,cell":tel:{phone[3:]};phone-context=+46',
        f"TEL;VALUE=uri;TYPE=work:tel:{OTHER};ext=12", f"EMAIL;PREF=1:{email}", "EMAIL;PREF=2:old@example.org",
        "PHOTO:data:image/png;base64,AAA",
    ]  # fmt: skip


@pytest.mark.parametrize("seed", range(30))
def test_cards_of_any_make_give_the_same_people_as_a_sheet(seed):
    chance, sheet, cards = random.Random(seed), "name,role,mobile,email\n", b""
    for number, first in enumerate(chance.sample(["Bo", "Þórður", "Åsa", "Jürgen", "Søren"], chance.randint(1, 5))):
        last, role = chance.choice(["Lind", "Ægisdóttir", "O'Neil"]), chance.choice(["Lögregla", "boat"])
        phone, email = f"+4670174061{number}", f"p{number}@example.org"
        sheet += f"{first} {last},{role},{phone},{email}\n"
        version, charset, lines = chance.choice([android, outlook, apple, standard])(first, last, role, phone, email)
        chance.shuffle(lines)
        text = card(*lines, version=version).replace("\r\n", chance.choice(["\r\n", "\n"]))
        cards += chance.choice([b"", b"\xef\xbb\xbf", b"\r\n"]) + text.encode(charset)
    found = read(cards)
    assert found.people == read(sheet).people
    assert OTHER in str(found.warnings)


def test_a_role_is_given_only_to_cards_that_name_none():
    cards = card("FN:Bo Lind", "ROLE:police", f"TEL:{OWN}") + card("FN:Cia Holm", "TITLE:Chef", f"TEL;HOME:{OTHER}")
    cards += card("FN:Crew", "X-ADDRESSBOOKSERVER-KIND:group")
    with pytest.raises(RosterRefused, match=r"row 7.*Cia Holm.*--role"):
        read(cards)
    people = read(cards.encode("utf-16"), role="Boat").people
    assert [(one.roles[0].role, one.phone) for one in people] == [("police", OWN), ("boat", OTHER)]


def test_a_card_lends_nothing_to_the_next():
    cards = card("FN:Bo Lind", "ORG:Navy;Divers", f"TEL:{OWN}", "EMAIL:bo@example.org") + card("FN:Cia Holm")
    bo, cia = read(cards, role="police").people
    assert (bo.organisation, cia.organisation, cia.phone, cia.email) == ("Navy", None, None, None)


def test_an_only_number_with_an_unknown_label_needs_a_choice():
    cards = card("FN:Bo Lind", "ROLE:police", f"item1.TEL:{OWN}", "item1.X-ABLabel:Wheelhouse")
    with pytest.raises(RosterRefused, match=r"TEL wheelhouse.*no other phone"):
        read(cards)
    assert read(cards, columns=["TEL wheelhouse=mobile"]).people[0].phone == OWN


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (card("FN:Bo", "ROLE:police").removesuffix("END:VCARD\r\n"), "no END:VCARD"),
        ("BEGIN:VCARD\nFN:Al\n" + card("FN:Bo", "ROLE:police"), "no END:VCARD"),
        (card("FN:Bo", "ROLE:police") + f"TEL:{OWN}", "outside any card"),
        (card("FN;CHARSET=martian:Bo"), "row 3.*not a text encoding"),
        (card("FN:Bo", "TEL;CELL"), "row 4.*cannot be read"),
        (card("FN:Bo", "ROLE:polcie"), "Did you mean 'police'"),
        (card("ROLE:police", f"TEL:{OWN}"), "no name"),
    ],
)
def test_a_damaged_file_is_refused_with_the_cause(source, cause):
    with pytest.raises(RosterRefused, match=cause):
        read(source)


def test_a_note_that_someone_has_left_is_warned_of():
    sheet = read(
        card("FN:Bo Lind", "ROLE:boat", f"TEL:{OWN}", "NOTE:Has a key\\nLeft in May 2024", "NOTE:" + "long " * 3000)
    )
    assert ["seems to have left" in str(one) for one in sheet.warnings] == [True]
