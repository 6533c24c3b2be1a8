"""The contact card that both of a responder's pages offer."""

from starlette.requests import Request
from starlette.responses import Response

from channels.wording.contact_card import Contact, contact_of, vcard
from config.languages import Language
from config.refusals import NotFound
from config.sentences import sentence
from console.web.access import hub_of


def site_contact(request: Request) -> Contact:
    return contact_of(hub_of(request).settings.shown_senders)


def card_response(request: Request, language: Language) -> Response:
    if not (contact := site_contact(request)).numbers:
        raise NotFound(sentence("This site has no phone number to save"))
    headers = {"Content-Disposition": 'attachment; filename="tocsin.vcf"'}
    return Response(vcard(contact, language), media_type="text/vcard", headers=headers)
