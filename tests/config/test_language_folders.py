import json
import pickle
import re
import shutil
from datetime import UTC, datetime

import pytest
from typer.testing import CliRunner

from channels.media.voice import word_call
from channels.replies.mail_text import own_words
from channels.replies.reading import read_reply
from channels.site_languages import load_languages
from channels.wording.briefing import brief
from channels.wording.phrasebook import drill_mark, mark_drill, phrase
from config.languages import LANGUAGES, language_named
from config.languages.checks import check_folder
from config.languages.in_use import BUILT_IN_FOLDERS, BUILT_IN_PATH, site_folders, use_site_folders, voice_of
from config.refusals import Invalid
from console.cli.main import build
from console.web.translations import console_languages, translations
from policies.plan.reading import check_plan
from policies.plan.schema import Plan
from rosters.sheets.headers import field_of
from tests.channels.notices import harbour, notice
from tests.site.site import PLAN as SITE_PLAN
from tests.site.site import ROSTER

PLAN = (BUILT_IN_PATH.parent / "examples" / "town" / "plan.yaml").read_text("utf-8")
FAROESE_PLAN = "language: fo\n" + re.sub(r"(?m)^language:.*\n", "", PLAN)
PO = 'msgid ""\nmsgstr ""\n"Content-Type: text/plain; charset=utf-8\\n"\n\n'


@pytest.fixture
def settings(tmp_path):
    """A site that adds Faroese, with English phrases but for the drill mark."""
    folder = tmp_path / "languages" / "fo"
    folder.mkdir(parents=True)
    phrases = (BUILT_IN_PATH / "en" / "phrases.toml").read_text("utf-8")
    (folder / "phrases.toml").write_text(phrases.replace('"EXERCISE"', '"VENJING"'), "utf-8")
    (folder / "language.toml").write_text('name = "Føroyskt"\nlocale = "fo-FO"\n', "utf-8")
    (folder / "replies.toml").write_text('[phrases]\ncoming = "eg komi"\ndeclined = "eg komi ikki"\n', "utf-8")
    (folder / "sheets.toml").write_text('[headers]\nrole = ["leiklutur"]\n', "utf-8")
    (tmp_path / "tocsin.toml").write_text('language_folders = ["languages"]\n')
    yield tmp_path / "tocsin.toml"
    if site_folders():
        use_site_folders(())


def write(settings, name, content):
    file = settings.parent / "languages" / name
    file.parent.mkdir(exist_ok=True)
    file.write_bytes(content if isinstance(content, bytes) else content.encode())
    return file


def meaning(text):
    return read_reply(text, sent_at=datetime(2027, 1, 15, tzinfo=UTC)).meaning


@pytest.mark.parametrize("folder", BUILT_IN_FOLDERS, ids=lambda folder: folder.code)
def test_a_built_in_language_passes_the_checks_on_a_sites(folder):
    check_folder(folder, [one for one in BUILT_IN_FOLDERS if one is not folder])
    assert LANGUAGES[folder.code].voices.keys() == LANGUAGES["en"].voices.keys()


def test_a_site_adds_a_language_and_changes_part_of_another(settings):
    write(settings, "is/phrases.toml", '[banner]\r\ncallout = "BOÐUN"\r\n'.encode("utf-16"))
    write(settings, "en/console.po", PO + 'msgid "Stand down"\nmsgstr "Finish"\n')
    write(settings, "fo/mail.toml", 'sign_offs = ["vinarliga"]')
    assert meaning("eg komi") == "unclear"
    load_languages(settings)
    assert own_words("eg komi\nVinarliga,", "", "Anna", None) == "eg komi"
    assert (drill_mark("fo"), language_named("FØROYSKT"), field_of("Leiklutur")) == ("VENJING", "fo", "role")
    assert (meaning("eg komi"), meaning("eg komi ikki")) == ("coming", "declined")
    assert (phrase("is", "banner.callout"), drill_mark("is")) == ("BOÐUN", "ÆFING")
    assert translations("en").gettext("Stand down") == "Finish"
    assert "fo" not in console_languages()
    assert voice_of("fo", "twilio") == voice_of("en", "twilio")
    assert voice_of("fo", "twilio", "Own") == ("fo-FO", "Own")


def test_the_manuals_steps_make_a_language_from_a_copy_of_english(settings):
    folder = settings.parent / "languages" / "fo"
    shutil.copytree(BUILT_IN_PATH / "en", folder, dirs_exist_ok=True)
    manual = (BUILT_IN_PATH.parents[1] / "docs" / "languages.md").read_text("utf-8")
    shown = dict(re.findall(r"(?s)```toml\n# languages/fo/(\S+)\n(.*?)```", manual))
    write(settings, "fo/language.toml", shown["language.toml"])
    load_languages(settings)
    assert (language_named("Føroyskt"), meaning("eg komi ikki")) == ("fo", "unclear")
    write(settings, "fo/replies.toml", shown["replies.toml"])
    load_languages(settings)
    assert (meaning("eg komi"), meaning("eg komi ikki")) == ("coming", "declined")


def test_a_child_process_needs_no_files(settings):
    load_languages(settings)
    sent = pickle.dumps(site_folders())
    shutil.rmtree(settings.parent / "languages")
    use_site_folders(pickle.loads(sent))
    assert (drill_mark("fo"), field_of("leiklutur"), LANGUAGES["fo"].catalogues) == ("VENJING", "role", [])


def test_commands_that_need_no_site_use_its_languages(settings):
    plan = settings.parent / "plan.yaml"
    plan.write_text(FAROESE_PLAN, "utf-8")
    assert check_plan(FAROESE_PLAN).errors
    checked = CliRunner().invoke(build(["plan"]), ["plan", "check", str(plan), "--config", str(settings)])
    assert checked.exit_code == 0, checked.output
    words = ["reply", "read", "--language", "fo", "--json", "--config", str(settings)]
    assert json.loads(CliRunner().invoke(build(words), words, input="eg komi\n").stdout)["counts"]


def test_a_stored_plan_outlives_its_language(settings):
    load_languages(settings)
    stored = check_plan(FAROESE_PLAN).plan.model_dump_json()
    use_site_folders(())
    language = Plan.model_validate_json(stored).language
    assert mark_drill("Fire", language, True, " ") == "EXERCISE Fire EXERCISE"
    assert voice_of(language, "twilio") == voice_of("en", "twilio")


async def test_readiness_names_those_whose_language_has_gone(settings, open_site):
    load_languages(settings)
    header, first, *rest = ROSTER.strip().splitlines()
    roster = "\n".join([header + ",language", first + ",fo", *(row + "," for row in rest)])
    site = await open_site(plan="language: fo\n" + re.sub(r"(?m)^language:.*\n", "", SITE_PLAN), roster=roster)
    assert (await site.api("/readiness"))["people"] == []
    use_site_folders(())
    readiness = await site.api("/readiness")
    assert [person["kind"] for person in readiness["people"]] == ["missing_language"]
    assert readiness["plans"][0]["missing_language"] == "fo"
    assert brief(harbour(), notice(language="fo")).language == "en"


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("fo/phrases.toml", '[drill]\nmark = "VENJING"', "needs every phrase. Missing: banner.callout"),
        ("fo/replies.toml", 'declined = "eg komi ikki"', "declined: belongs under a heading"),
        ("fo/language.toml", 'name = "Føroyskt"', "needs a name and a locale"),
        ("fo/language.toml", 'name = "Norsk"\nlocale = "fo-FO"', "already names the language no"),
        ("is/language.toml", 'spelling_alphabet = ["Anna"]', "26 different words"),
        ("is/language.toml", '[dictation]\ndecimal = ","', "not a word that a voice can say"),
        ("fo/language.toml", 'name = "F"\nlocale = "fo"\n[dictation]\ndash = "strika"', "Missing: decimal"),
        ("fo/language.toml", 'nmae = "x"', "unknown field `nmae`"),
        ("is/mail.toml", 'sign_offs = [""]', "must begin with a letter"),
        ("is/mail.toml", 'sign_offs = ["kemst ekki"]', "reads as an answer"),
        ("is/mail.toml", 'automatic_subjects = ["SV"]', "would go unread"),
        ("fo/replies.toml", "", "needs reply words"),
        ("is/language.toml", '[compass]\nwest = ["e"]', "already means east"),
        ("is/phrases.toml", '[drill]\nmark = " "', "drill.mark has no words"),
        ("is/phrases.toml", '[remark]\ndrill = "{ref}"\nlive = "{ref}"', "a drill would look real"),
        ("is/phrases.toml", '[banner]\ncalout = "X"', "The nearest is 'banner.callout'"),
        ("is/phrases.toml", '[sms]\nref = "Nr {nr}"', "unknown field {nr}"),
        ("is/phrases.toml", '[sms]\nref = "Nr"', "lacks the field {ref}"),
        ("is/phrases.toml", '[sms]\nref = "Nr {ref:d}"', "a field with a format"),
        ("is/phrases.toml", '[sms]\nref = "Nr {ref"', "a brace without its partner"),
        ("is/phrases.toml", "[sms]\nref = 5", "must be one text"),
        ("is/phrases.toml", '[sms]\ncorrect = "{ref} 2=já 1=nei"', "must offer the keys 1, 2"),
        ("is/phrases.toml", '[sms]\nref = "{ref}. Svaraðu með stop"', "carriers keep"),
        ("is/phrases.toml", '[drill]\nmark = "ÆFING"'.encode("cp1252"), "line 2 is not UTF-8"),
        ("is/phrases.toml", '[drill]\nmark = "Ã†FING"', "wrong encoding"),
        ("is/phrases.toml", "[drill", "not valid TOML"),
        ("is/phrase.toml", "", "is not a file of a language"),
        ("is/sheets.toml", '[headers]\nmobil = ["x"]', "The nearest is 'mobile'"),
        ("is/sayings.toml", 'coming = ["{eta}"]', "only field is {minutes}"),
        ("is/console.po", PO + 'msgid "%(count)s aboard"\nmsgstr "%(n)s um borð"', "must have the same fields"),
        ("is/console.po", PO + 'msgid "Stand down"\nmsgstr "<b>Hætta</b>"', "must have the same fields"),
        ("is/console.po", "Stand down = Hætta", "not a gettext catalogue"),
        ("phrases.toml", "", "belongs one level down"),
        ("fo/replies.toml", '[phrases]\nyse = "x"', "The nearest is 'yes'"),
        ("fo/replies.toml", '[phrases]\nyes = """\njú\njúst\n"""', "Put a comma after each"),
        ("fo/replies.toml", '[native]\nyes = "no"', "already means declined"),
        ("fo/replies.toml", '[phrases]\nfiller = "not coming"', "already means declined"),
        ("fo/replies.toml", '[phrases]\ncoming = "maybe komi"', "'maybe' says something else"),
        ("fo/replies.toml", '[phrases]\ndeclined = "ja"', "already means coming"),
        ("fo/replies.toml", '[phrases]\nyes = "neiggj"\ndeclined = "neiggj"', "lists it as declined"),
        ("fo/replies.toml", '[phrases]\nyes = "2"', "a digit means the same"),
        ("fo/replies.toml", '[spellings]\nyes = "nei"', "already a word of the kind declined"),
    ],
)
def test_a_fault_is_refused_with_its_file_and_cause(settings, name, content, cause):
    file = write(settings, name, content)
    with pytest.raises(Invalid) as refused:
        load_languages(settings)
    assert str(refused.value).startswith(f"{file}: ")
    assert cause in str(refused.value)
    assert "fo" not in LANGUAGES


def test_a_missing_folder_is_refused(settings, monkeypatch):
    monkeypatch.setenv("TOCSIN_LANGUAGE_FOLDERS", "languages:gone")
    with pytest.raises(Invalid, match="gone: this language folder cannot be read"):
        load_languages(settings)


def test_a_language_with_no_words_for_dictation_keeps_its_decimals(settings):
    load_languages(settings)
    speech = word_call(harbour(), notice(language="fo", text="156.8 MHz", position=(62.01, -6.77)))
    assert "\n156.8 MHz.\n" in speech
    assert "62.01 degrees north, 6.77 degrees west" in speech
    assert "K 4 7, Kilo 4 7" in speech
