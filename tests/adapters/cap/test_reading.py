import pytest

from adapters.cap.reading import read_document
from config.refusals import Invalid
from tests.site.alerts import OFFICE, alert, info

ICELANDIC = alert("w1", info(headline="Óveður í Þorlákshöfn"))
SIGNATURE = '<Signature xmlns="http://www.w3.org/2000/09/xmldsig#"><status>Test</status></Signature></alert>'


def read_alert(content):
    return read_document(content).alert


def declared(encoding):
    return f'<?xml version="1.0" encoding="{encoding}"?>\n{ICELANDIC}'


@pytest.mark.parametrize(
    "content",
    [
        declared("ISO-8859-1").encode("latin-1"),
        declared("windows-1252").encode("cp1252"),
        declared("UTF-8").encode("utf-8-sig"),
        declared("UTF-8").encode("utf-16"),
        f"\r\n {declared('UTF-8')}".encode(),
        ICELANDIC.replace("cap:1.2", "cap:1.1").encode(),
        ICELANDIC.replace(" í ", "\xa0í\n  ").encode(),
        ICELANDIC.replace("-00:00", "Z").encode(),
        ICELANDIC.replace("</alert>", SIGNATURE).encode(),
        ICELANDIC.replace("<", "<c:").replace("<c:/", "</c:").replace("xmlns", "xmlns:c").encode(),
    ],
)
def test_every_way_of_writing_it_reads_the_same(content):
    assert read_alert(content) == read_alert(ICELANDIC.encode())
    assert read_alert(content).headline == "Óveður í Þorlákshöfn"
    assert "Þorlákshöfn" in read_document(content).xml


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "not well-formed"),
        (alert()[:-3], "not well-formed"),
        (declared("klingon"), "unknown encoding"),
        ('<!DOCTYPE alert [<!ENTITY a "b">]>' + alert(), "DOCTYPE"),
        ('<!DOCTYPE alert SYSTEM "alert.dtd">' + alert(), "DOCTYPE"),
        ("<feed/>", "root element is 'feed'"),
        (alert(status="Real"), "Allowed: Actual"),
        (alert(status="Actual</status><status>Test"), "one <status>, and has 2"),
        (alert(identifier=""), "one <identifier>, and has none"),
        (alert(identifier="x" * 501), "limit is 500"),
        (alert().replace("-00:00", ""), "with its offset"),
        (alert("w1", info(more="<expires>soon</expires>")), "<expires> is 'soon'"),
        (alert("w1", "<info/>" * 501), "limit is 500"),
    ],
)
def test_what_cannot_be_trusted_is_refused_with_its_cause(content, cause):
    with pytest.raises(Invalid, match=cause):
        read_alert(content.encode())


def test_a_message_is_found_under_its_senders_name_even_if_cited_under_another():
    update = alert("w2", kind="Update", cites="w1").replace(f"<references>{OFFICE}", "<references>ALIAS")
    assert read_alert(update.encode()).names() == [(OFFICE, "w2"), ("ALIAS", "w1"), (OFFICE, "w1")]
