"""The body that starts or previews a new site's first drill."""

from config.example_sites import example_phones
from config.refusals import Invalid
from config.sentences import sentence
from console.bodies.fields import Body
from rosters.phones import clean_phone
from rosters.sheets.values import clean_email


class FirstDrill(Body):
    phone: str | None = None
    email: str | None = None

    def addresses(self, region: str | None) -> tuple[str | None, str | None]:
        phone = clean_phone(self.phone, region) if self.phone else None
        if phone in example_phones():
            raise Invalid("phone", sentence("That number is from an example roster. Give your own"))
        return phone, clean_email(self.email) if self.email else None
