"""What a responder's forms for being away do."""

from channels.wording.phrasebook import phrase
from config.languages import Language
from config.refusals import Invalid, TooLarge
from dispatcher.commands import absences
from dispatcher.engine.unit_of_work import UnitOfWork
from rosters.absences import DAYS
from rosters.person import Person

_COMPLAINTS = {"dates": "own.bad_dates", "weekly": "own.bad_hours"}


async def take_absence(work: UnitOfWork, person: Person, language: Language, form: dict[str, str]) -> None:
    """Refuses in the responder's language, which the console may not have."""
    try:
        await _apply(work, person, form)
    except Invalid:
        raise Invalid("absence", phrase(language, _COMPLAINTS.get(form.get("absence", ""), "own.bad_date"))) from None
    except TooLarge:
        words = phrase(language, "own.too_many", dates=absences.MAX_SPELLS, weekly=absences.MAX_WEEKLY)
        raise Invalid("absence", words) from None


async def _apply(work: UnitOfWork, person: Person, form: dict[str, str]) -> None:
    def moment(field: str) -> str:
        return f"{form.get(field, '')}T{form.get(f'{field}_time') or '00:00'}"

    match form.get("absence"):
        case "back":
            await absences.set_away(work, person.name, person, None)
        case "dates":
            await absences.add_spell(work, person.name, person, moment("from"), moment("until"))
        case "weekly":
            days = [day for day in DAYS if day in form]
            await absences.add_weekly(work, person.name, person, days, form.get("from", ""), form.get("to", ""))
        case "remove":
            await absences.remove_absence(work, person.name, person, form.get("id", ""))
        case _:
            await absences.set_away(work, person.name, person, moment("until"))
