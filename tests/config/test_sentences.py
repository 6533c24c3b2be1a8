import msgspec

from config.sentences import Sentence, joined, sentence, stored_in_language

ICELANDIC = {"{name} is {state}": "{state}: {name}", "released": "laus", "{count} left": "{fjoldi} eftir"}


def translate(template):
    return ICELANDIC.get(template, template)


def test_its_own_words_are_translated_and_values_never_are():
    said = sentence("{name} is {state}", name="released {state}", state=sentence("released"))
    assert (str(said), said.translated(translate)) == ("released {state} is released", "laus: released {state}")


def test_it_is_the_same_after_being_stored():
    said = joined("; ", [sentence("released"), "", None, "Bo", sentence("{count} left", count=2)])
    assert msgspec.json.decode(msgspec.json.encode(said), type=Sentence) == said
    assert str(said) == "released; Bo; 2 left"


def test_a_translation_with_other_fields_is_passed_over():
    assert sentence("{count} left", count=2).translated(translate) == "2 left"


def test_a_stored_text_keeps_its_quote_and_wins_where_it_differs():
    assert stored_in_language("released: “ok”", sentence("released"), translate) == "laus: “ok”"
    assert stored_in_language("[removed]", sentence("released"), translate) == "[removed]"
