"""The units' tables in the check-in list and the list of resources. An incident without units has none."""

from collections import Counter

from config.sentences import Translate
from console.records.sheet import Cell, Table
from console.views.times import when
from policies.state.incident import Incident
from policies.state.unit import UnitRecord
from policies.units.crews import crew_order, is_crewed, lacks, units_of


def unit_check_ins(incident: Incident, _: Translate) -> list[Table]:
    """Lists units in order of check-in. Those that are only called follow, with room to check them in by pen."""
    rows: list[list[Cell]] = []
    for unit in sorted(_listed(incident), key=lambda one: (one.checked_in_at is None, one.checked_in_at or 0)):
        times = map(when, (unit.checked_in_at, unit.on_scene_at, unit.checked_out_at))
        rows.append([unit.label, unit.kind, unit.call_sign, unit.size, *times, _status(unit, _)])
    times_named = (_("Checked in"), _("On scene"), _("Checked out"))
    columns = (_("Unit"), _("Type"), _("Call sign"), _("Aboard"), *times_named, _("Status"))
    return [Table(_("Units"), columns, rows)] if rows else []


def unit_resources(incident: Incident, _: Translate) -> list[Table]:
    rows: list[list[Cell]] = []
    totals = Counter[int]()
    for unit in _listed(incident):
        order = crew_order(incident, unit)
        is_required = order in ("go", "stand-by")
        is_had = unit.status != "checked_out" and (is_crewed(incident, unit) or not is_required)
        counts = [int(is_required), int(is_had), int(is_required and not is_had)]
        totals.update(dict(enumerate(counts)))
        lacking = ", ".join(incident.label(one.role) for one in lacks(incident, unit))
        remarks = (_("Stand by") if order == "stand-by" else "", _status(unit, _))
        rows.append([unit.name, *counts, unit.kind, lacking, ", ".join(filter(None, remarks))])
    columns = (_("Unit"), _("Required"), _("Have"), _("Still needed"), _("Type"), _("Lacks"), _("Status"))
    total: list[Cell] = [_("Total"), totals[0], totals[1], totals[2], None, None, None]
    note = _("Have: crewed, or checked in without being called, and not checked out.")
    return [Table(_("Units"), columns, rows, total, note)] if rows else []


def _listed(incident: Incident) -> list[UnitRecord]:
    return [unit for unit in units_of(incident) if unit.status or crew_order(incident, unit) in ("go", "stand-by")]


def _status(unit: UnitRecord, _: Translate) -> str:
    if unit.left_for:
        return _("Left for %(ref)s") % {"ref": unit.left_for}
    words = {
        "checked_in": _("At the earlier location") if unit.displaced else _("Checked in"),
        "en_route": _("En route"),
        "on_scene": _("On scene"),
        "available": _("Available"),
        "checked_out": _("Checked out"),
    }
    return words[unit.status] if unit.status else ""
