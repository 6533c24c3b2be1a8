import pytest

from channels.wording.segments import count_segments, is_gsm7


@pytest.mark.parametrize(
    ("text", "segments"),
    [
        ("", 1),
        ("a" * 160, 1),
        ("a" * 161, 2),
        ("a" * 306, 2),
        ("a" * 307, 3),
        ("€" * 80, 1),
        ("€" * 80 + "a", 2),
        ("a" * 151 + "€" + "a" * 153, 2),
        ("a" * 152 + "€" + "a" * 152, 3),  # 306 septets, but the escape pair cannot straddle two segments
        ("þ" * 70, 1),
        ("þ" + "a" * 70, 2),
        ("þ" + "€" * 69, 1),
        ("þ" * 134, 2),
        ("þ" * 135, 3),
        ("🔥" * 35, 1),
        ("🔥" * 35 + "a", 2),
        ("a" * 65 + "🔥" + "a" * 67, 2),
        ("a" * 66 + "🔥" + "a" * 66, 3),  # 134 units, but nor can a surrogate pair
    ],
    ids=lambda value: str(len(value)) if isinstance(value, str) else None,
)
def test_segments_at_their_boundaries(text, segments):
    assert count_segments(text) == segments


def test_the_alphabet():
    assert is_gsm7("æÆøØåÅäÄöÖéÉüÜèòà€[]{}|~^\\\n@_")
    assert [letter for letter in "áðíóúýþÁÐÞôç°–“”…`\t\x1b" if is_gsm7(letter)] == []
