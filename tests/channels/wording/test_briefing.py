from channels.wording.briefing import brief
from tests.channels.notices import harbour, notice


def test_known_places_are_translated_and_others_shown_as_written():
    places = brief(harbour(), notice(language="no")).places
    assert [(place.label, place.address) for place in places] == [
        ("Oppmøtested", "Gate 4"),
        ("Evakuertesenter", "The school"),
        ("Helipad", "Pier 2"),
    ]


def test_duties_are_this_stages_and_listed_once():
    roles = {
        "police": {"label": "Police", "duties": {"alert": ["Listen", "Cordon"], "distress": ["Close"]}},
        "fire": {"label": "Fire", "duties": {"alert": ["Listen", "Crew"]}},
    }
    assert brief(harbour(roles=roles), notice(roles=("police", "fire"))).duties == ("Listen", "Cordon", "Crew")


def test_the_map_prefers_the_operators_position_to_the_locations():
    assert brief(harbour(), notice()).map_position == (64.15, -21.86)
    assert brief(harbour(), notice(position=(60.0, 5.0))).map_position == (60.0, 5.0)


def test_a_free_text_location_is_its_own_label():
    briefing = brief(harbour(locations={}), notice(location="North ridge"))
    assert (briefing.headline, briefing.places, briefing.map_position) == ("ALERT RED North ridge", (), None)
