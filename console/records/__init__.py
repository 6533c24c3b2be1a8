"""The paperwork of an incident: ICS forms, the diary and the after-action report."""
